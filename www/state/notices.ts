/** Messages for the user, and the progress of slow work. */

import { signal } from "@preact/signals";

import { onEngineEvent } from "../engine/client";
import type { Refusal } from "../generated/types";

export interface Notice {
  tone: "error" | "info";
  title: string;
  message: string;
  action?: { label: string; run: () => void };
}

export const notice = signal<Notice | null>(null);

/** What the engine is busy with, and the share that is done. */
export const work = signal<{ label: string; share: number } | null>(null);

let jobs = 0;

/** Shows `label` for as long as `job` takes. */
export async function working<T>(label: string, job: () => Promise<T>): Promise<T> {
  jobs += 1;
  work.value = { label, share: 0 };
  try {
    return await job();
  } finally {
    jobs -= 1;
    if (jobs === 0) work.value = null;
  }
}

/** Whatever was thrown, as something to tell the user. */
export function asRefusal(thrown: unknown): Refusal {
  if (typeof thrown === "object" && thrown !== null && "can_insist" in thrown)
    return thrown as Refusal;
  return { message: thrown instanceof Error ? thrown.message : String(thrown), can_insist: false };
}

onEngineEvent((event) => {
  if ("progress" in event && work.value) work.value = { ...work.value, share: event.progress };
});
