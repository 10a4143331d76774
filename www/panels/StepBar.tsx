/** The six steps, with the one that is showing marked. */

import type { JSX } from "preact";

import { counted } from "../format";
import { guesses, otherWarnings } from "../state/guesses";
import { openStep, type Step, step, STEPS } from "../state/layout";
import { description } from "../state/scenario";
import { dropFocus } from "../widgets/CommandButton";

const PURPOSES: Record<Step, string> = {
  Plan: "The building or the ship, its ways out, and any fire",
  People: "How many there are, who they are, and when they start",
  Run: "Watch the crowd leave",
  Check: "How far the answer can be trusted",
  Improve: "Search for the change that helps most",
  Report: "The client's report, the data and the link",
};

export function StepBar(): JSX.Element {
  const doubts = otherWarnings.value.length + guesses.value.length;
  return (
    <nav class="step-bar" aria-label="Steps">
      {STEPS.map((name, at) => {
        const hasDoubts = name === "Check" && doubts > 0;
        return (
          <button
            key={name}
            title={
              hasDoubts
                ? `${counted(doubts, "warning or guess", "warnings and guesses")} to read`
                : PURPOSES[name]
            }
            aria-current={name === step.value && "step"}
            disabled={!description.value}
            onMouseDown={dropFocus}
            onClick={() => openStep(name)}
          >
            <i aria-hidden="true">{at + 1}</i>
            {name}
            {hasDoubts && <mark aria-hidden="true">!</mark>}
          </button>
        );
      })}
    </nav>
  );
}
