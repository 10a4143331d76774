/** Searches for a better design on a worker for each core, and keeps the best so far up to date. */

import { batch, computed, signal } from "@preact/signals";

import { engine } from "../../engine/client";
import { startWorker } from "../../engine/studyClient";
import type { Brief, Improvements, TrialJob } from "../../generated/types";
import { asRefusal } from "../notices";
import { description, openings, revisions, untilChanged } from "../scenario";
import { type Progress, untilAborted } from "./running";
import { shareOut } from "./shareOut";

type Worker = ReturnType<typeof startWorker>;

/** A search that has begun. Its desk holds the runs so far, so that it can go on after it was cancelled. */
interface Search {
  name: string;
  version: string;
  brief: Brief;
  baseline: Uint8Array;
  desk: Worker;
}

/** It starts as what the command tries when it is given no kind of change. */
export const brief = signal<Brief>({ add_exit: 1.2, widen: 1, assign: true, aim: "mean" });
export const progress = signal<Progress | null>(null);
export const problem = signal<string | null>(null);
export const findings = signal<Improvements | null>(null);
export const search = signal<Search | null>(null);

const version = computed(() =>
  JSON.stringify([openings.value, revisions.value, description.value?.scenario.fixed_walls]),
);
export const isOutdated = computed(
  () => search.value !== null && search.value.version !== version.value,
);
export const canResume = computed(
  () =>
    progress.value?.state === "stopped" &&
    problem.value === null &&
    !isOutdated.value &&
    JSON.stringify(search.value?.brief) === JSON.stringify(brief.value),
);

let current: AbortController | undefined;

export function cancel(): void {
  current?.abort();
}

export async function improve(): Promise<void> {
  cancel();
  search.value?.desk.stop();
  batch(() => (search.value = findings.value = null));
  const desk = startWorker();
  await work(async (signal) => {
    await untilChanged();
    const [name, asked] = [description.value?.scenario.name ?? "", brief.value];
    const begun = { name, version: version.value, brief: asked, desk };
    const baseline = await engine.bundle();
    await desk.api.openSearch(baseline, asked);
    signal.throwIfAborted();
    return (search.value = { ...begun, baseline });
  });
  if (search.peek()?.desk !== desk) desk.stop();
}

export async function resume(): Promise<void> {
  const begun = search.value;
  if (begun) await work(() => Promise.resolve(begun));
}

async function work(begin: (signal: AbortSignal) => Promise<Search>): Promise<void> {
  const controller = (current = new AbortController());
  const update = (change: Partial<Progress>) => {
    if (current === controller && progress.value) progress.value = { ...progress.value, ...change };
  };
  batch(() => {
    progress.value = { state: "preparing", done: 0, total: 0, workers: 0, secondsLeft: null };
    problem.value = null;
  });
  const workers = Array.from({ length: navigator.hardwareConcurrency }, startWorker);
  // They load the engine while the desk does its first run. A failure shows when they are given a run.
  workers.forEach(({ api }) => void api.load().catch(() => undefined));
  const run = async () =>
    runAll(await begin(controller.signal), workers, controller.signal, update);
  try {
    await untilAborted(run(), controller.signal);
    update({ state: "done" });
  } catch (thrown) {
    if (!controller.signal.aborted) problem.value = asRefusal(thrown).message;
    update({ state: "stopped" });
  }
  controller.abort();
  workers.forEach(({ stop }) => stop());
}

async function runAll(
  { desk: { api: desk }, baseline }: Search,
  workers: Worker[],
  signal: AbortSignal,
  update: (change: Partial<Progress>) => void,
): Promise<void> {
  let state = await desk.searchSoFar();
  const [started, resumedAt] = [performance.now(), state.findings.runs];
  const tell = () => {
    const done = state.findings.runs;
    const total = state.jobs.length > 0 ? Math.max(state.expected, done + state.jobs.length) : done;
    const pace = (performance.now() - started) / 1000 / Math.max(done - resumedAt, workers.length);
    batch(() => {
      findings.value = state.findings;
      const secondsLeft = done > resumedAt ? pace * (total - done) : null;
      update({ state: "running", done, total, workers: workers.length, secondsLeft });
    });
  };
  const runnerOn = ({ api }: Worker) => {
    let opened: Promise<void> | undefined;
    return async (job: TrialJob) => {
      await (opened ??= api.openTrials(baseline));
      const trial = await api.runTrial(job);
      signal.throwIfAborted();
      state = await desk.searchSoFar(trial);
      signal.throwIfAborted();
      tell();
    };
  };
  signal.throwIfAborted();
  tell();
  await shareOut(
    workers.map(runnerOn),
    () => state.jobs,
    (job) => JSON.stringify(job.design),
  );
}
