/** What a row of the review or of a result points at on the plan. */

import { signal } from "@preact/signals";

import type { Guess, Passage } from "../../generated/types";
import { editing, openings } from "../scenario";

export type NamedPlace = Pick<Passage, "name" | "floor" | "at">;

export const litGuess = signal<Guess | null>(null);
export const litPlace = signal<NamedPlace | null>(null);
export const isDiagnosisShown = signal(false);

// A row that is taken away from under the pointer never hears that it was left.
for (const other of [openings, editing])
  other.subscribe(() => (litGuess.value = litPlace.value = null));
