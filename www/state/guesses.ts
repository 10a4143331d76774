/** What was guessed from a drawing, and the user has yet to confirm. */

import { computed } from "@preact/signals";

import type { Guess } from "../generated/types";
import { description } from "./scenario";

/** The engine paints the outside of a building that it has found in this colour. */
const OUTSIDE = "#eeeeea";

export const GUESS_NAMES: Record<Guess, string> = {
  scale: "Scale",
  walls: "Walls",
  outside: "Outside",
  "sealed-rooms": "Sealed rooms",
  exits: "Exits",
  uses: "Uses",
  source: "The file",
};

export const guesses = computed(() => description.value?.guesses ?? []);

/** Guesses have places of their own, in the review and beside the result. */
export const otherWarnings = computed(() =>
  (description.value?.warnings ?? []).filter((text) =>
    guesses.value.every(({ warning }) => warning !== text),
  ),
);

/** Whether the plan in the editor is a building that was found in a drawing, or imported. */
export const isUnderstood = computed(
  () =>
    guesses.value.length > 0 ||
    Boolean(description.value?.scenario.source) ||
    (description.value?.legend ?? []).some(({ colour }) => colour === OUTSIDE),
);

/** A guess's warning as a sentence, for where it is plain that it is not confirmed. */
export function doubtOf(warning: string): string {
  return warning.replace(/^Not confirmed: (.)/, (_, first: string) => first.toUpperCase());
}
