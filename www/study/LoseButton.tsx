import { DoorClosed } from "lucide-preact";
import type { JSX } from "preact";

import { loseEachWayOut } from "../state/study/running";

export function LoseButton(): JSX.Element {
  return (
    <button
      class="button"
      title="A study of the open plan without each exit and each stairwell in turn"
      onClick={() => void loseEachWayOut()}
    >
      <DoorClosed size={14} /> Lose each exit and stair
    </button>
  );
}
