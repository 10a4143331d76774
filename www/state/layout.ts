/** Which step, which of its tabs and which dialog are showing. */

import { batch, computed, signal } from "@preact/signals";

import { engine } from "../engine/client";
import { playFromStart } from "./playback";
import { description, editing, openings, setEditing, untilChanged } from "./scenario";

/** In a frame of someone else's page: the plan, the controls and the verdict alone. */
export const isEmbedded = new URLSearchParams(location.search).has("embed");

/** The engineer's path, in its order. */
export const STEPS = ["Plan", "People", "Run", "Check", "Improve", "Report"] as const;
export type Step = (typeof STEPS)[number];

/** The step that each tab belongs to. A step's first tab is listed first. */
const STEP_OF = {
  drawing: "Plan",
  "ways-out": "Plan",
  fire: "Plan",
  ship: "Plan",
  people: "People",
  run: "Run",
  result: "Check",
  study: "Check",
  assessment: "Check",
  improve: "Improve",
  report: "Report",
} as const satisfies Record<string, Step>;
export type Tab = keyof typeof STEP_OF;

/** These lay their findings over the stage. */
export type StudyTab = "study" | "assessment" | "improve";

export function isStudyTab(own: Tab): own is StudyTab {
  return own === "study" || own === "assessment" || own === "improve";
}

export function tabsOf(own: Step): Tab[] {
  return (Object.keys(STEP_OF) as Tab[]).filter((each) => STEP_OF[each] === own);
}

/** The styles put the panel under the stage at this width. */
export const phone = matchMedia("(width < 760px)");

const chosenTab = signal<Tab>("run");
/** How many changes of tab wait for the engine to enter or leave the editor. */
const underWay = signal(0);
/** Whether a tab was chosen since the latest opening began. */
let isChosenMeanwhile = false;
/** Where each step was left, since the scenario was opened. */
const lastTabs = new Map<Step, Tab>();
openings.subscribe(() => lastTabs.clear());

/** The engine enters and leaves the editor by itself too, as when a plan cannot run or Space is pressed. */
export const tab = computed((): Tab => {
  const chosen = chosenTab.value;
  if (underWay.value > 0 || isStudyTab(chosen)) return chosen;
  if (editing.value) return "drawing";
  return chosen === "drawing" ? "run" : chosen;
});
export const step = computed(() => STEP_OF[tab.value]);
export const studyOpen = computed(() => isStudyTab(tab.value));
export const panelOpen = signal(!phone.matches);

export type ResultPage = "Charts" | "Diagnosis" | "Passages" | "Rooms" | "Margins";
/** What stands beside the answer. `null` takes what suits the plan. */
export const resultPage = signal<ResultPage | null>(null);
openings.subscribe(() => (resultPage.value = null));

/** Whether the colours, overlays and measuring tools are unfolded. */
export const viewOpen = signal(false);
export const dialog = signal<"open" | "share" | "download" | "keys" | "layers" | null>(null);

export function openTab(wanted: Tab): void {
  if (isEmbedded) return;
  const isToRun = wanted === "run" && tab.value !== "run";
  isChosenMeanwhile = true;
  lastTabs.set(STEP_OF[wanted], wanted);
  batch(() => {
    chosenTab.value = wanted;
    panelOpen.value = true;
    if (!isStudyTab(wanted))
      void matchEditor().then(() => isToRun && tab.value === "run" && playFromStart());
  });
}

async function matchEditor(): Promise<void> {
  underWay.value += 1;
  await untilChanged();
  await setEditing(chosenTab.value === "drawing");
  underWay.value -= 1;
}

/** Goes to where a step was left, or to its start. */
export function openStep(wanted: Step, isFromStart = false): void {
  // A phone has room for the run or for its panel. Pressing Run again brings the panel.
  const isFolded = phone.matches && wanted === "Run" && step.value !== "Run";
  const last = wanted === step.value ? tab.value : lastTabs.get(wanted);
  batch(() => {
    openTab((isFromStart ? undefined : last) ?? tabsOf(wanted)[0] ?? "run");
    panelOpen.value = !isFolded;
  });
}

export function expectOpening(): void {
  isChosenMeanwhile = false;
}

/**
 * Shows a scenario that has just been opened: in the step that was chosen while it loaded, or else in
 * the editor if it needs that, and otherwise running.
 */
export function showOpened(): void {
  if (isChosenMeanwhile && !description.value?.blocking_error) {
    void (studyOpen.value ? engine.pause() : matchEditor());
    return;
  }
  chosenTab.value = editing.value ? "drawing" : "run";
  panelOpen.value = editing.value || (panelOpen.value && !phone.matches);
}

export function toggleEditing(): void {
  openStep(tab.value === "drawing" ? "Run" : "Plan", true);
}

/** What links to this page start with. */
export function pageAddress(): string {
  return location.origin + location.pathname;
}

export function closeDialog(): void {
  dialog.value = null;
}

// A run that nobody sees should leave its core to the study.
studyOpen.subscribe((isOpen) => {
  if (isOpen) void engine.pause();
});
