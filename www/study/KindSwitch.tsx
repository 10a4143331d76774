/** A ship has two kinds of study. A building has one, and no switch. */

import type { JSX } from "preact";

import { isShip } from "../state/drill";
import { studyKind } from "../state/layout";

const KINDS = [
  ["plans", "Your own study"],
  ["ship", "IMO's cases"],
] as const;

export function KindSwitch(): JSX.Element | null {
  if (!isShip.value && studyKind.value === "plans") return null;
  return (
    <div class="segments" role="group" aria-label="Kind of study">
      {KINDS.map(([kind, label]) => (
        <button
          key={kind}
          aria-pressed={kind === studyKind.value}
          onClick={() => (studyKind.value = kind)}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
