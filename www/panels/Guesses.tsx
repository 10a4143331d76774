/** The guesses that a result rests on, with the way back to their review. */

import type { JSX } from "preact";

import { doubtOf, GUESS_NAMES, guesses } from "../state/guesses";
import { isEmbedded, toggleEditing } from "../state/layout";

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
        <button class="link-button" onClick={toggleEditing}>
          Review
        </button>
      )}
    </div>
  );
}
