/** The panel of the step that is showing: its tabs, its contents, the warnings, and the way on. */

import { ArrowRight, X } from "lucide-preact";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";

import { otherWarnings } from "../state/guesses";
import {
  openStep,
  openTab,
  panelOpen,
  type Step,
  step,
  STEPS,
  studyOpen,
  tab,
  tabsOf,
} from "../state/layout";
import { description, openings } from "../state/scenario";
import { dropFocus } from "../widgets/CommandButton";
import { HelpLink } from "../widgets/HelpLink";
import { Warning } from "../widgets/Warning";
import { TABS } from "./tabs";

function close(): void {
  if (document.activeElement?.closest(".side-panel"))
    document.querySelector<HTMLElement>(".step-bar [aria-current=step]")?.focus();
  panelOpen.value = false;
}

export function StepPanel(): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  const [open, position] = [description.value, STEPS.indexOf(step.value)];
  const { Contents, topic, listsWarnings } = TABS[tab.value];
  const next = STEPS[position + 1];
  const goOn = (to: Step) => {
    openStep(to, true);
    heading.current?.focus();
  };
  return (
    <aside class="side-panel" aria-label={`Step ${position + 1} of ${STEPS.length}`}>
      <header>
        <h2 ref={heading} tabIndex={-1}>
          {step.value}
        </h2>
        <HelpLink topic={topic} />
        <button
          class="icon-button"
          aria-label="Close the panel"
          title="Close the panel. Its step brings it back."
          onMouseDown={dropFocus}
          onClick={close}
        >
          <X size={18} />
        </button>
      </header>
      <Tabs />
      <div class="panel-body" key={`${openings.value} ${tab.value}`}>
        {open && <Contents open={open} />}
      </div>
      {!listsWarnings && !studyOpen.value && <PinnedWarnings />}
      {next && (
        <footer>
          <button class="button" disabled={!open} onClick={() => goOn(next)}>
            Next: {next} <ArrowRight size={15} />
          </button>
        </footer>
      )}
    </aside>
  );
}

function Tabs(): JSX.Element | null {
  const offered = tabsOf(step.value);
  if (offered.length < 2) return null;
  return (
    <div class="tabs" role="group" aria-label="Parts of this step">
      {offered.map((own) => (
        <button
          key={own}
          aria-pressed={own === tab.value}
          onMouseDown={dropFocus}
          onClick={() => openTab(own)}
        >
          {TABS[own].label}
        </button>
      ))}
    </div>
  );
}

/** Warnings that appear must not hide the field that caused them. */
function uncoverFocus(warnings: HTMLElement | null): void {
  warnings?.parentElement?.querySelector(":focus")?.scrollIntoView({ block: "nearest" });
}

function PinnedWarnings(): JSX.Element | null {
  if (otherWarnings.value.length === 0) return null;
  return (
    <div class="pinned-warnings" role="status" tabIndex={0} ref={uncoverFocus}>
      {otherWarnings.value.map((warning) => (
        <Warning key={warning}>{warning}</Warning>
      ))}
    </div>
  );
}
