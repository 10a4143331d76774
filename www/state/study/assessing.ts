/** Runs IMO's assessment of the open ship on a worker for each core, and keeps its findings up to date. */

import { batch, computed, signal } from "@preact/signals";

import { engine } from "../../engine/client";
import { startWorker } from "../../engine/studyClient";
import type { CaseTitle, Job } from "../../generated/types";
import { openTab } from "../layout";
import { asRefusal } from "../notices";
import { description, openings, revisions, untilChanged } from "../scenario";
import { type Progress, REFRESH_MS, untilAborted } from "./running";
import { shareOut } from "./shareOut";

type Worker = ReturnType<typeof startWorker>;

/** The runs of each case in a first look. */
export const FIRST_LOOK = 3;
/** Cases 3 and 4 are built from these two, once their runs are over. */
const INTACT_CASES = [1, 2];

export const progress = signal<Progress | null>(null);
export const problem = signal<string | null>(null);
export const cases = signal<CaseTitle[]>([]);
/** From the engine, which escapes every name in it. */
export const findingsHtml = signal("");
/** The ship that the findings are of, and the worker that holds them. */
export const assessed = signal<{ name: string; version: string; desk: Worker } | null>(null);

const version = computed(() => `${openings.value} ${revisions.value}`);
export const isOutdated = computed(
  () => assessed.value !== null && assessed.value.version !== version.value,
);

let current: AbortController | undefined;

export function cancel(): void {
  current?.abort();
}

/** Without `mostRuns`, each case runs until it converges. */
export async function assess(mostRuns?: number): Promise<void> {
  cancel();
  assessed.value?.desk.stop();
  const controller = (current = new AbortController());
  const desk = startWorker();
  const isCurrent = () => current === controller;
  const update = (change: Partial<Progress>) => {
    if (isCurrent() && progress.value) progress.value = { ...progress.value, ...change };
  };
  const refresh = async () => {
    const { html, titles } = await desk.api.assessmentSoFar();
    if (isCurrent()) batch(() => ([findingsHtml.value, cases.value] = [html, titles]));
  };
  batch(() => {
    progress.value = { state: "preparing", done: 0, total: 0, workers: 0, secondsLeft: null };
    [problem.value, assessed.value, cases.value, findingsHtml.value] = [null, null, [], ""];
    openTab("assessment");
  });
  let refreshing: ReturnType<typeof setInterval> | undefined;
  const work = async () => {
    await untilChanged();
    const ship = { name: description.value?.scenario.name ?? "", version: version.value, desk };
    await desk.api.openAssessment(await engine.bundle(), mostRuns);
    controller.signal.throwIfAborted();
    assessed.value = ship;
    await refresh();
    controller.signal.throwIfAborted();
    refreshing = setInterval(() => void refresh(), REFRESH_MS);
    await runAll(desk, controller.signal, update);
  };
  let state: Progress["state"] = "done";
  try {
    await untilAborted(work(), controller.signal);
  } catch (thrown) {
    if (!controller.signal.aborted) problem.value = asRefusal(thrown).message;
    state = "stopped";
  }
  controller.abort();
  clearInterval(refreshing);
  // A worker that has failed has said so above.
  if (assessed.value?.desk === desk) await refresh().catch(() => undefined);
  else desk.stop();
  update({ state });
}

async function runAll(
  { api: desk }: Worker,
  signal: AbortSignal,
  update: (change: Partial<Progress>) => void,
): Promise<void> {
  let wanted = await desk.jobs();
  const firstBatch = wanted.filter((job) => job.case === wanted[0]?.case).length;
  const workers = Math.min(navigator.hardwareConcurrency, wanted.length);
  const started = performance.now();
  let done = 0;
  const tell = () => {
    const toBeBuilt = INTACT_CASES.filter((number) => wanted.some((job) => job.case === number));
    const left = wanted.length + firstBatch * toBeBuilt.length;
    const seconds = (performance.now() - started) / 1000;
    const secondsLeft = done === 0 ? null : (seconds * left) / Math.max(done, workers);
    update({ state: "running", done, total: done + left, workers, secondsLeft });
  };
  const runner = () => {
    const { api, stop } = startWorker();
    signal.addEventListener("abort", stop);
    let prepared: number | undefined;
    return async (job: Job) => {
      if (job.case !== prepared) await api.openCase(await desk.caseBundle(job.case));
      prepared = job.case;
      const result = await api.runCase(job);
      signal.throwIfAborted();
      wanted = await desk.addCaseRun(result);
      done += 1;
      tell();
    };
  };
  tell();
  await shareOut(
    Array.from({ length: workers }, runner),
    () => wanted,
    (job) => String(job.case),
  );
}
