/** The guesses and warnings that a result rests on, beside it. */

import type { JSX } from "preact";

import { counted } from "../format";
import { doubtOf, GUESS_NAMES, guesses, otherWarnings } from "../state/guesses";
import { isEmbedded, openTab } from "../state/layout";

export function Guesses(): JSX.Element | null {
  if (guesses.value.length === 0) return null;
  const names = new Set(guesses.value.map(({ key }) => GUESS_NAMES[key].toLowerCase()));
  return (
    <div class="guesses">
      <details>
        <summary>
          <b>Not confirmed:</b> {[...names].join(", ")}
        </summary>
        {guesses.value.map(({ warning }) => (
          <p key={warning}>{doubtOf(warning)}</p>
        ))}
      </details>
      {!isEmbedded && (
        <button class="link-button" onClick={() => openTab("drawing")}>
          Review
        </button>
      )}
    </div>
  );
}

export function Warnings(): JSX.Element | null {
  const warnings = otherWarnings.value;
  if (warnings.length === 0) return null;
  return (
    <details class="guesses">
      <summary>
        <b>{counted(warnings.length, "warning")}</b>
      </summary>
      {warnings.map((warning) => (
        <p key={warning}>{warning}</p>
      ))}
    </details>
  );
}
