// A program written against the npm package 0.1.0. It is only compiled, and must always compile.

import { type Input, type Options, run, type Summary } from "muster";

/** Compiles only if both types are the same, and so not for `any`. */
type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** The keys of `Released` that `Now` lacks, or has with another type. */
type Changed<Now, Released> = {
  [Key in keyof Released]: Key extends keyof Now
    ? Same<Now[Key], Released[Key]> extends true
      ? never
      : Key
    : Key;
}[keyof Released];
type None<Keys extends never> = Keys;

interface Totals {
  people: number;
  evacuated: number;
  injured: number;
  inside: number;
  not_placed: number;
  time: number;
  within_target: boolean | null;
  mean_exit_time: number | null;
  changes_of_mind: number;
  peak_pressure: number;
  seed: number;
  person_steps: number;
  stepping_seconds: number;
  state_hash: string;
  warnings: string[];
}

interface Exit {
  name: string;
  count: number;
  turned_away: number;
  capacity: number | null;
  full_at: number | null;
  closed_at: number | null;
}

interface LeftBehind {
  count: number;
  reason: string;
  explanation: string;
}

interface Traffic {
  mean_present: number;
  throughput: number;
  mean_distance: number | null;
  mean_travel_time: number | null;
  mean_wait: number;
  lane_order: number | null;
  jam_at: number | null;
}

interface Queueing {
  mean_pressure: number;
  stumbling_time: number;
}

export type Unchanged = [
  None<Changed<Summary, Totals>>,
  None<Changed<Summary["exits"][number], Exit>>,
  None<Changed<Summary["left_behind"][number], LeftBehind>>,
  None<Changed<NonNullable<Summary["traffic"]>, Traffic>>,
  None<Changed<NonNullable<Summary["queueing"]>, Queueing>>,
];

export const endings: Summary["end"][] = [
  "all-out",
  "exits-full",
  "stalled",
  "time-limit",
  "count-reached",
  null,
];

export async function use(
  input: string | Record<string, string | Uint8Array>,
  set: Record<string, string | number | boolean>,
  onProgress: (time: number) => void,
  signal: AbortSignal,
): Promise<[Input, Options[], Summary, string | null, Traffic | null, Queueing | null]> {
  const summary: Promise<Summary> = run(input);
  const { end, traffic, queueing } = await run(input, { set, onProgress, signal });
  return [input, [{}, { set, onProgress, signal }], await summary, end, traffic, queueing];
}
