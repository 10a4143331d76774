/** Starts study workers. */

import { type Remote, wrap } from "comlink";

import type { StudyWorker } from "./studyWorker";

export function startWorker(): { api: Remote<StudyWorker>; stop: () => void } {
  const worker = new Worker(new URL("./studyWorker.ts", import.meta.url), { type: "module" });
  return { api: wrap<StudyWorker>(worker), stop: () => worker.terminate() };
}

let gatherer: Remote<StudyWorker> | undefined;

/** The worker that composes studies and gathers their findings. It does no runs but a report's. */
export function desk(): Remote<StudyWorker> {
  return (gatherer ??= startWorker().api);
}
