/** What the open scenario has of journeys, stations and a ship. */

import { computed } from "@preact/signals";

import type { Area, Scenario, Use } from "../generated/types";
import { exitColour } from "../theme";
import { description } from "./scenario";

const SHIP_USES: Use[] = ["cabin", "crew-cabin", "public-space", "service-space", "open-deck"];

export function hasJourneys({ spawns }: Scenario): boolean {
  return spawns.some(({ journey }) => journey?.length);
}

export function isStation({ station, refuge }: Area): boolean {
  return station && !refuge;
}

/** An assembly station that some journey leads to. */
interface Station {
  /** Its position among the scenario's areas. */
  position: number;
  name: string;
  capacity: number;
  colour: string;
}

/** The assembly stations that are in use. Their colours go on from those of the exits. */
export const stations = computed((): Station[] => {
  const { scenario, area_capacities = [] } = description.value ?? {};
  return (scenario?.areas ?? []).flatMap((area, position) => {
    const [capacity, colour] = [
      area_capacities[position],
      exitColour((scenario?.exits.length ?? 0) + position),
    ];
    return isStation(area) && capacity ? { position, name: area.name, capacity, colour } : [];
  });
});

export const isShip = computed(() => {
  const { ship, spawns = [] } = description.value?.scenario ?? {};
  return ship !== undefined || spawns.some(({ use }) => use && SHIP_USES.includes(use));
});
