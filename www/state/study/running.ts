/** Runs a study on a worker for each core, and keeps its findings up to date. */

import { batch, effect, signal } from "@preact/signals";

import { asRefusal } from "../notices";
import { openTab } from "../layout";
import type { Refusal } from "../../generated/types";
import { fromField, inSeconds } from "../quantity";
import { description, parameters, untilChanged } from "../scenario";
import {
  clear,
  compose,
  firstSeeds,
  load,
  ownTarget,
  type Pinned,
  pinned,
  seeds,
  shownTitle,
  sweeps,
  targetTime,
  title,
} from "./draft";
import { engine } from "../../engine/client";
import { desk, startWorker } from "../../engine/studyClient";

/** How often the findings are redrawn while runs come in. */
export const REFRESH_MS = 700;
/** Models differ by far more than seeds do. */
const SEEDS_TO_COMPARE = 3;
const SEEDS_FOR_LOSSES = 10;

export interface Progress {
  state: "preparing" | "running" | "done" | "stopped";
  done: number;
  total: number;
  workers: number;
  secondsLeft: number | null;
}

export function isBusy(own: Progress | null): boolean {
  return own?.state === "preparing" || own?.state === "running";
}

export const progress = signal<Progress | null>(null);
export const problem = signal<string | null>(null);
export const warnings = signal<string[]>([]);
export const labels = signal<string[]>([]);
export const chosenCase = signal(0);
export const againstCase = signal<number | null>(null);
/** From the engine, which escapes every name in it. */
export const findingsHtml = signal("");

let current: AbortController | undefined;
const revision = signal(0);
/** Those that the findings are of. */
const variantsRun = signal<Pinned[]>([]);

export function cancel(): void {
  current?.abort();
}

export function forget(): void {
  cancel();
  batch(() => {
    progress.value = problem.value = null;
    labels.value = warnings.value = variantsRun.value = [];
    findingsHtml.value = "";
  });
}

/** A worker that is stopped never answers, so waiting for it must end by the signal. */
export async function untilAborted(job: Promise<void>, signal: AbortSignal): Promise<void> {
  const stopped = new Promise<never>((_, reject) =>
    signal.addEventListener("abort", () => reject(new Error("Stopped"))),
  );
  await Promise.race([job, stopped]);
}

export async function runStudy(): Promise<void> {
  forget();
  const controller = (current = new AbortController());
  const update = (change: Partial<Progress>) => {
    if (current === controller && progress.value) progress.value = { ...progress.value, ...change };
  };
  progress.value = { state: "preparing", done: 0, total: 0, workers: 0, secondsLeft: null };
  const refreshing = setInterval(() => (revision.value += 1), REFRESH_MS);
  try {
    await untilAborted(work(controller.signal, update), controller.signal);
    update({ state: "done" });
  } catch (thrown) {
    if (!controller.signal.aborted) problem.value = asRefusal(thrown).message;
    update({ state: "stopped" });
  } finally {
    controller.abort();
    clearInterval(refreshing);
    revision.value += 1;
  }
}

export function setTargetTime(typed: string): Refusal | null {
  const seconds = typed.trim() === "" ? null : Number(fromField(inSeconds(typed), false));
  const { min = 0, max = 0 } = parameters.value.find(({ key }) => key === "target_time") ?? {};
  if (seconds !== null && !(seconds >= min && seconds <= max))
    return asRefusal(`Give from ${min} to ${max} seconds, or minutes as 4:00.`);
  ownTarget.value = seconds;
  return null;
}

/** A study of the open scenario under each movement model. */
export async function compareModels(models: string[]): Promise<void> {
  clear();
  batch(() => {
    title.value = `All models on ${description.value?.scenario.name ?? ""}`;
    sweeps.value = [{ key: "movement.model", values: models.join(", ") }];
    seeds.value = firstSeeds(SEEDS_TO_COMPARE);
    openTab("study");
  });
  await runStudy();
}

/** A study of the open scenario without each exit and each stairwell in turn. */
export async function loseEachWayOut(): Promise<void> {
  forget();
  openTab("study");
  try {
    await untilChanged();
    await load(await desk().ofLosses(await engine.bundle(), SEEDS_FOR_LOSSES), null);
  } catch (thrown) {
    problem.value = asRefusal(thrown).message;
    return;
  }
  await runStudy();
}

async function work(
  signal: AbortSignal,
  update: (change: Partial<Progress>) => void,
): Promise<void> {
  const bundle = await compose();
  const [perCase, variants] = [seeds.value.length, pinned.value];
  const cases = await desk().open(bundle);
  const found = await desk().check();
  signal.throwIfAborted();
  batch(() => {
    labels.value = cases;
    variantsRun.value = variants;
    warnings.value = found;
    chosenCase.value = cases.length === 2 ? 1 : 0;
    againstCase.value = null;
  });

  const total = cases.length * perCase;
  const workers = Math.min(navigator.hardwareConcurrency, total);
  const started = performance.now();
  let [next, done] = [0, 0];
  update({ state: "running", total, workers });
  const shift = async () => {
    const { api, stop } = startWorker();
    signal.addEventListener("abort", stop);
    await api.open(bundle);
    while (next < total) {
      const outcome = await api.run(next++);
      signal.throwIfAborted();
      void desk().add(outcome);
      done += 1;
      update({
        done,
        secondsLeft:
          (((performance.now() - started) / 1000) * (total - done)) / Math.max(done, workers),
      });
    }
  };
  await Promise.all(Array.from({ length: workers }, shift));
}

// The runs that are done stand, since neither names nor the target change any.
effect(() => {
  const ran = variantsRun.value;
  if (ran.length === 0) return;
  const names = ran.map(
    (own) => (pinned.value.find(({ bundle }) => bundle === own.bundle) ?? own).name,
  );
  desk()
    .relabel(shownTitle.value, names, targetTime.value)
    .then(
      (cases) => {
        if (variantsRun.peek() !== ran) return;
        labels.value = cases;
        revision.value += 1;
      },
      (thrown: unknown) => (problem.value = asRefusal(thrown).message),
    );
});

effect(() => {
  const [asked, chosen, against] = [revision.value, chosenCase.value, againstCase.value];
  if (asked === 0 || labels.value.length === 0) return;
  void desk()
    .panel(chosen, against ?? undefined)
    .then((html) => (findingsHtml.value = labels.value.length > 0 ? html : ""));
});
