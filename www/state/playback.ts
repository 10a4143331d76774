/** The run as it was last drawn, and the controls for it. */

import { batch, computed, effect, signal } from "@preact/signals";

import { engine, onEngineEvent } from "../engine/client";
import type { Camera, Person, Series, Status, Summary } from "../generated/types";
import { description, editing, openings, revisions, setEditing } from "./scenario";

export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16, 32, Infinity];
/** How far one press of Step goes, s. One step of the engine is too short to see. */
export const STEP_SECONDS = 0.1;

export const status = signal<Status>({
  time: 0,
  time_step: 0,
  evacuated: 0,
  inside: 0,
  waiting: 0,
  taken: [],
  shut: [],
  full: [],
  attendance: [],
  assembled: 0,
  assembly_time: null,
  signal_times: [],
  angles: [0, 0],
  injured: 0,
  peak_pressure: 0,
  end: null,
  result_time: null,
  reached: 0,
  is_complete: false,
});
export const series = signal<Series>({
  times: [],
  taken: [],
  arrivals: [],
  readings: [],
  changes_of_mind: [],
  injured: [],
  present: [],
  waiting: [],
  lane_order: [],
  pressure: [],
  head_counts: [],
  awaiting_rescue: 0,
  occupations: [],
  milestones: [],
});
export const person = signal<Person | null>(null);
export const overlayTop = signal<number | null>(null);
export const summary = signal<Summary | null>(null);
export const playing = signal(false);
export const speed = signal(2);
export const achievedSpeed = signal<number | null>(null);
/** The camera of the picture on the canvas. */
export const paintedCamera = signal<Camera | null>(null);

export const atStart = computed(() => status.value.time === 0);
/** Changes only when someone leaves, unlike `status`. */
export const taken = keepWhileEqual(() => status.value.taken);
export const shut = keepWhileEqual(() => status.value.shut);
export const full = keepWhileEqual(() => status.value.full);
export const attendance = keepWhileEqual(() => status.value.attendance);
/** The time that a run which has ended is judged by, s. Waiting on at a station is no part of it. */
export const resultTime = computed(() => status.value.result_time);

function keepWhileEqual<T>(read: () => T[]): { readonly value: T[] } {
  let last: T[] = [];
  return computed(() => (last = read().join() === last.join() ? last : read()));
}

/** How long everyone took to get out before the scenario was last changed, s. */
export const timeBeforeChange = signal<number | null>(null);
let latestTime: number | null = null;
revisions.subscribe(() => (timeBeforeChange.value = latestTime));
openings.subscribe(() => (timeBeforeChange.value = latestTime = null));

onEngineEvent((event) => {
  if (!("frame" in event)) return;
  const { frame } = event;
  batch(() => {
    status.value = frame.status;
    playing.value = frame.playing;
    person.value = frame.person;
    overlayTop.value = frame.overlayTop;
    achievedSpeed.value = frame.achievedSpeed;
    if (frame.status.end === "all-out" || frame.status.end === "assembled")
      latestTime = frame.status.result_time;
    if (frame.summary?.awaiting_rescue) latestTime = null;
    if (JSON.stringify(frame.summary) !== JSON.stringify(summary.value))
      summary.value = frame.summary;
    if (frame.series) series.value = frame.series;
    if (JSON.stringify(frame.camera) !== JSON.stringify(paintedCamera.value))
      paintedCamera.value = frame.camera;
  });
});

function playsByItself(): boolean {
  return !matchMedia("(prefers-reduced-motion: reduce)").matches;
}

export function applyPreferences(): void {
  void engine.setSpeed(speed.value);
  void engine.setAutoplay(playsByItself());
}

effect(applyPreferences);

/** Leaves the editor first, and does nothing if the scenario cannot run. */
async function whenReady(act: () => Promise<void>): Promise<void> {
  if (description.value?.blocking_error !== null) return;
  if (editing.value) await setEditing(false);
  if (!editing.value) await act();
}

export function togglePlay(): void {
  void whenReady(() => {
    playing.value = !playing.value;
    return playing.value ? engine.play() : engine.pause();
  });
}

/** Starts a run that has not begun, unless the user asks for reduced motion. */
export function playFromStart(): void {
  if (atStart.value && playsByItself()) void whenReady(() => engine.play());
}

export function step(direction: 1 | -1): void {
  void whenReady(() => engine.step(direction * STEP_SECONDS));
}

/** Runs as far as `after` first, if that is later. */
export function seek(time: number, after = 0): void {
  void engine.seek(time, after);
}

/** Resolves once `test`, which reads signals, holds. */
export async function when(test: () => boolean, abort: AbortSignal): Promise<void> {
  let stop = (): void => undefined;
  await new Promise<void>((resolve, reject) => {
    abort.addEventListener("abort", () => reject(new Error("It was cancelled.")));
    stop = effect(() => {
      if (test()) resolve();
    });
  }).finally(() => stop());
}

export async function untilComplete(abort: AbortSignal): Promise<void> {
  if (!status.value.is_complete) runToEnd();
  await when(() => status.value.is_complete, abort);
}

export function restart(): void {
  void engine.restart();
}

export function runToEnd(): void {
  void whenReady(() => engine.finish());
}

export function changeSpeed(notches: number): void {
  speed.value = SPEEDS[SPEEDS.indexOf(speed.value) + notches] ?? speed.value;
}
