/** The open scenario, and the ways to change it. A change that is refused leaves it as it was. */

import { computed, signal } from "@preact/signals";

import { engine } from "../engine/client";
import type { History, NamedContent, Opened } from "../engine/worker";
import type { Description, Edit, Parameter, Refusal, Scenario } from "../generated/types";
import { asRefusal, notice, working } from "./notices";

export const description = signal<Description | null>(null);
export const parameters = signal<Parameter[]>([]);
/** Counts the scenarios opened, so that views can tell a new one from a changed one. */
export const openings = signal(0);
/** Counts the changes that are worth keeping. */
export const changes = signal(0);
/** Counts those of them that make another run, as a new target time does not. */
export const revisions = signal(0);

export const values = computed(() => new Map(description.value?.values));
export const presetValues = computed(() => new Map(description.value?.preset_values));
export const editing = computed(() => description.value?.editing ?? false);
export const headCount = computed(() => description.value?.head_count ?? 0);

const REFUSED = "That change was not made";

/** How to bring a new engine to where this one is: an opening, and the changes since. */
let steps: (() => Promise<Opened>)[] = [];

let restoring: Promise<void> | undefined;

/** Call with a way to open just what the engine holds now. */
export function restoreBy(open: () => Promise<Opened>): void {
  const wasEditing = editing.value;
  steps = [open, () => engine.setEditing(wasEditing)];
}

/** Takes those steps once `restart` has given a new engine. Changes and saving wait for it. */
export async function restoreAfter(restart: () => Promise<void>): Promise<void> {
  const restore = async () => {
    await restart();
    let restored: Opened | undefined;
    for (const step of steps) restored = await step();
    if (restored && !("study" in restored)) description.value = restored;
  };
  const restored = restore();
  restoring = restored.catch(() => undefined).finally(() => (restoring = undefined));
  await restored;
}

export function openBundle(content: Uint8Array, history?: History): Promise<Opened> {
  return engine.open([{ name: "work.muster", content }], true, history);
}

let latestChange: Promise<unknown> = Promise.resolve();

/** Resolves when the engine has answered every change so far. It answers them in order. */
export async function untilChanged(): Promise<void> {
  await restoring;
  await latestChange;
}

/** `isSaved` is false for a change to the view alone. */
function change(apply: () => Promise<Description>, isSaved = true): Promise<Refusal | null> {
  const answered = adopt(apply, isSaved);
  latestChange = answered;
  return answered;
}

async function adopt(apply: () => Promise<Description>, isSaved: boolean): Promise<Refusal | null> {
  try {
    if (restoring) await restoring;
    noteChange(await working("Preparing the plan", apply), apply, isSaved);
    return null;
  } catch (thrown) {
    return asRefusal(thrown);
  }
}

/** Takes up a change that the engine has made. `apply` makes it again in a new engine. */
export function noteChange(
  changed: Description,
  apply: () => Promise<Description>,
  isSaved = true,
): void {
  description.value = changed;
  steps.push(apply);
  if (isSaved) changes.value += 1;
  if (isSaved && changed.reach !== "verdict") revisions.value += 1;
  if (notice.value?.title === REFUSED) notice.value = null;
}

export function report(refusal: Refusal | null): void {
  if (refusal) notice.value = { tone: "error", title: REFUSED, message: refusal.message };
}

/** `value` is written as in a scenario file. Returns why it was refused, if it was. */
export async function set(key: string, value: string, insist = false): Promise<Refusal | null> {
  return change(() => engine.set(key, value, insist));
}

/** A value as a scenario file writes it. */
export function toToml(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toToml).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const keys = Object.entries(value)
    .filter(([, own]) => own != null)
    .map(([name, own]) => `${JSON.stringify(name)} = ${toToml(own)}`);
  return `{ ${keys.join(", ")} }`;
}

/** Replaces a list of tables, such as the dangers. */
export async function setTables(key: string, tables: object[]): Promise<Refusal | null> {
  return set(key, toToml(tables));
}

/** Changes several keys of one stair or lift at once, where they are valid only together. */
export async function changeTable<List extends "stairs" | "lifts">(
  list: List,
  position: number,
  changed: (table: Scenario[List][number]) => object,
): Promise<void> {
  // The whole list is written, which would undo a change that is still on its way.
  await untilChanged();
  const tables: Scenario[List][number][] = description.value?.scenario[list] ?? [];
  report(
    await setTables(
      list,
      tables.map((table, at) => (at === position ? changed(table) : table)),
    ),
  );
}

/** Returns why it was refused, if it was. */
export async function tryEdit(floor: number, what: Edit): Promise<Refusal | null> {
  return change(() => engine.edit(floor, what));
}

export async function edit(floor: number, what: Edit): Promise<void> {
  report(await tryEdit(floor, what));
}

export async function addFloor(file: File): Promise<void> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  report(await change(() => engine.addFloor(file.name, bytes)));
}

/** Lays the results of FDS on the plan. Returns why they were refused, if they were. */
export async function addFire(files: NamedContent[]): Promise<Refusal | null> {
  return change(() => engine.addFire(files));
}

export async function lineUpFire(): Promise<void> {
  report(await change(() => engine.lineUpFire()));
}

export async function undo(): Promise<void> {
  if (description.value?.history[0]) report(await change(() => engine.undo()));
}

export async function redo(): Promise<void> {
  if (description.value?.history[1]) report(await change(() => engine.redo()));
}

export async function setEditing(wanted: boolean): Promise<void> {
  if (description.value && editing.value !== wanted)
    report(await change(() => engine.setEditing(wanted), false));
}
