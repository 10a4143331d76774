/**
 * The user's work, kept in the browser. Whatever is opened from a file or changed gets a record
 * of its own, so opening something else never replaces it.
 */

import { signal } from "@preact/signals";
import { createStore, del, get, set, values } from "idb-keyval";

import { engine } from "../engine/client";
import type { History } from "../engine/worker";
import { isEmbedded } from "./layout";
import { asRefusal, notice } from "./notices";
import { changes, description, openBundle, openings, restoreBy, untilChanged } from "./scenario";

/** A stored format: later versions must go on reading it. */
export interface Work {
  version: 1;
  id: string;
  name: string;
  /** ms since 1970 */
  savedAt: number;
  /** A `.muster` file, of a scenario or a study. */
  bundle: Uint8Array;
  /** Absent for a study, and in what the first release stored. */
  history?: History;
}

/** What to open on the next visit. Also a stored format. */
export type Bookmark = { work: string } | { example: string };

const BOOKMARK_KEY = "muster.last";
/** Changes that follow each other faster than this are saved together. */
const SAVE_DELAY_MS = 300;

export const works = signal<Work[]>([]);
export const saveState = signal<"unchanged" | "saving" | "saved" | "failed">("unchanged");

/** The record that changes go to, as this tab last knew it. */
let current: Work | null = null;
/** Work that storage refused, kept for as long as the page lives. */
const unstored = new Map<string, Work>();
let timer: ReturnType<typeof setTimeout> | undefined;
let saving = Promise.resolve();

const store = createStore("muster", "works");

export async function loadWorks(): Promise<void> {
  const stored = await attempt(() => values<Work>(store));
  const all = [...(stored ?? []).filter(({ id }) => !unstored.has(id)), ...unstored.values()];
  works.value = all.sort((a, b) => b.savedAt - a.savedAt);
}

export async function findWork(id: string): Promise<Work | undefined> {
  return unstored.get(id) ?? attempt(() => get<Work>(id, store));
}

export async function deleteWork(id: string): Promise<void> {
  unstored.delete(id);
  await attempt(() => del(id, store));
  if (current?.id === id) continueWith(null);
  await loadWorks();
}

/** Call when another scenario has been opened: from this record, or from none. */
export function continueWith(work: Work | null): void {
  current = work;
  saveState.value = work ? "saved" : "unchanged";
  if (work) setBookmark({ work: work.id });
}

/** Resolves when every change so far has been saved. */
export async function flush(): Promise<void> {
  await untilChanged();
  if (timer !== undefined) {
    clearTimeout(timer);
    timer = undefined;
    saving = saving.then(save);
  }
  await saving;
}

async function save(): Promise<void> {
  try {
    const [opening, { bundle, history }] = [openings.value, await engine.work()];
    // The engine has gone on to another scenario, which must not be written over this one.
    if (opening !== openings.value) return;
    restoreBy(() => openBundle(bundle, history));
    const kept = await keepRecord(description.value?.scenario.name ?? "", bundle, current, history);
    if (opening !== openings.value) return;
    current = kept;
    setBookmark({ work: current.id });
    if (timer === undefined) saveState.value = unstored.has(current.id) ? "failed" : "saved";
  } catch {
    saveState.value = "failed";
  }
}

/** Writes over `before`, unless another tab has written to it since: then both versions stay. */
export async function keepRecord(
  name: string,
  bundle: Uint8Array,
  before: Work | null,
  history?: History,
): Promise<Work> {
  const stored = before && (await findWork(before.id));
  const id = before && stored?.savedAt === before.savedAt ? before.id : newId();
  const work: Work = { version: 1, id, name, savedAt: Date.now(), bundle, history };
  try {
    await set(id, work, store);
    unstored.delete(id);
  } catch (thrown) {
    if (unstored.size === 0) {
      const message = `The browser's storage is full or blocked (${asRefusal(thrown).message}). Save a .muster file from Share before you close this page.`;
      notice.value = { tone: "error", title: "Your work is not being saved", message };
    }
    unstored.set(id, work);
  }
  return work;
}

/** `crypto.randomUUID` is missing from pages served without HTTPS. */
function newId(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}

/** This tab's own bookmark, or for a new tab the latest of any. */
export function bookmark(): Bookmark | null {
  try {
    return JSON.parse(
      sessionStorage.getItem(BOOKMARK_KEY) ?? localStorage.getItem(BOOKMARK_KEY) ?? "null",
    ) as Bookmark | null;
  } catch {
    return null;
  }
}

export function setBookmark(next: Bookmark): void {
  if (isEmbedded) return;
  void attempt(() =>
    [sessionStorage, localStorage].map((storage) =>
      storage.setItem(BOOKMARK_KEY, JSON.stringify(next)),
    ),
  );
}

/** Blocked storage is reported when saving fails; until then it is as if it were empty. */
async function attempt<T>(access: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await access();
  } catch {
    return undefined;
  }
}

changes.subscribe((count) => {
  if (count === 0) return;
  saveState.value = "saving";
  clearTimeout(timer);
  timer = setTimeout(() => void flush(), SAVE_DELAY_MS);
});

addEventListener("beforeunload", (event) => {
  void flush();
  if (saveState.value === "saving" || unstored.size > 0) event.preventDefault();
});
