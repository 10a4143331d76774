/** The files behind the open plan, and the import under way. The rest of this folder loads when it is needed. */

import { computed, signal } from "@preact/signals";

import type { Choices, Overview, SourceFile } from "../../engine/importWorker";
import { dialog } from "../layout";
import { description, openings } from "../scenario";

/** Each holds a picture of about 2 MB. */
const MOST_KEPT = 12;

/** Files, what was chosen about them, and how they looked with that. */
export interface Sheet {
  files: SourceFile[];
  choices: Choices;
  overview: Overview | null;
}

interface Kept extends Sheet {
  /** The scale that the import gave, unless it was a guess or the user's. */
  statedScale: number | null;
  /** The count of `changes` at which the plan is still just as it was imported. */
  uneditedAt: number | null;
}

/** The sheet in the dialog of layers. `isOpen` says whether the open plan came from its files. */
export const shownSheet = signal<(Sheet & { isOpen: boolean; refusal?: string }) | null>(null);

export const importWork = signal<{ label: string; share: number; cancel: () => void } | null>(null);

/** An undo goes back to an earlier import, which is known by what the scenario remembers of it. */
const imports = signal<[key: string, Kept][]>([]);
const key = computed(() => {
  const { files, layers, page, region } = description.value?.scenario.source ?? {};
  return JSON.stringify([files, layers, page, region]);
});

export const kept = computed(() => imports.value.findLast(([own]) => own === key.value)?.[1]);

/** Call once the import has become the open plan. */
export function keep(latest: Kept): void {
  imports.value = [...imports.value.slice(1 - MOST_KEPT), [key.value, latest]];
}

export function showLayers(): void {
  if (!kept.value) return;
  shownSheet.value = { ...kept.value, isOpen: true };
  dialog.value = "layers";
}

openings.subscribe(() => (imports.value = []));
