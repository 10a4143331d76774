/** Starts IMO's assessment of the open ship. */

import { Play } from "lucide-preact";
import type { JSX } from "preact";

import { assess, FIRST_LOOK } from "../../state/study/assessing";

export function AssessButtons(): JSX.Element {
  return (
    <div class="row wrap assess">
      <button class="button primary" onClick={() => void assess()}>
        <Play size={14} /> Assess the ship
      </button>
      <button
        class="button"
        title={`${FIRST_LOOK} runs of each case, which give no verdict`}
        onClick={() => void assess(FIRST_LOOK)}
      >
        First look
      </button>
    </div>
  );
}
