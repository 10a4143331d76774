/** What the rooms are used for. */

import { computed } from "@preact/signals";

import type { Refusal, Spawn, Use } from "../generated/types";
import { description, report, setTables, untilChanged } from "./scenario";

/** Whether the zones are rooms, whose people follow from their uses. */
export const hasUses = computed(
  () => description.value?.scenario.spawns.some(({ use }) => use != null) ?? false,
);

export function isOccupied({ use }: Spawn): boolean {
  return use != null && use !== "unoccupied";
}

/** Corridors stay empty. The whole list is written, so that it is one step to undo. */
export async function setUseOfOccupied(use: Use): Promise<void> {
  await untilChanged();
  const spawns = description.value?.scenario.spawns ?? [];
  // The use gives what is left out.
  const renewed = { use, count: null, response: null };
  const changed = spawns.map((spawn) =>
    isOccupied(spawn) && spawn.use !== use ? { ...spawn, ...renewed } : spawn,
  );
  report(await setTables("spawns", changed));
}

/** Gives each room the pre-movement time of its use again. */
export async function resetResponses(): Promise<Refusal | null> {
  await untilChanged();
  const spawns = description.value?.scenario.spawns ?? [];
  return setTables(
    "spawns",
    spawns.map((spawn) => (spawn.use == null ? spawn : { ...spawn, response: null })),
  );
}
