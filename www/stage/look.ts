/** What the colours on the stage mean. */

import { computed, signal } from "@preact/signals";

import { selected } from "../analysis/selection";
import { highlighted } from "../editor/tools";
import type { Colouring, Look, Overlay, Scenario } from "../generated/types";
import { description, editing } from "../state/scenario";
import { palette, ramps } from "../theme";

export interface Meaning {
  name: string;
  /** The title and unit of its colour scale, if it has one. */
  key?: { title: string; unit: string; ramp: keyof typeof ramps.value };
  isAboutAnExit?: boolean;
  appliesTo?: (scenario: Scenario) => boolean;
}

const POTENTIAL = {
  key: { title: "Potential", unit: "m²/s² or more", ramp: "distance" },
  isAboutAnExit: true,
  appliesTo: ({ movement }) => movement.model === "potential",
} satisfies Partial<Meaning>;

export const COLOURINGS: Record<Colouring, Meaning> = {
  exit: { name: "Target exit" },
  speed: { name: "Speed", key: { title: "Speed", unit: "m/s or more", ramp: "speed" } },
};

export const OVERLAYS: Record<Overlay, Meaning> = {
  none: { name: "None" },
  routes: {
    name: "Route field",
    key: { title: "Walk to an open exit", unit: "m or more", ramp: "distance" },
  },
  "wall-distance": {
    name: "Wall distance",
    key: { title: "Distance to a wall", unit: "m or more", ramp: "distance" },
  },
  "peak-density": {
    name: "Peak density",
    key: { title: "Peak density so far", unit: "people/m²", ramp: "heat" },
  },
  congestion: {
    name: "Time congested",
    key: { title: "Time congested so far", unit: "s", ramp: "heat" },
  },
  "exit-time": {
    name: "Exit time by start",
    key: { title: "Exit time by starting place", unit: "s; striped is not out", ramp: "heat" },
  },
  sight: { name: "Who can see", isAboutAnExit: true },
  potential: { name: "Potential", ...POTENTIAL },
  "potential-with-people": { name: "Potential with people", ...POTENTIAL },
};

export const colouring = signal<Colouring>("exit");
export const overlay = signal<Overlay>("none");
/** The exit that an overlay is about. */
export const overlayExit = signal(0);
export const trails = signal(false);

export function applies({ appliesTo }: Meaning): boolean {
  const scenario = description.value?.scenario;
  return !appliesTo || (scenario !== undefined && appliesTo(scenario));
}

const topSpeed = computed(() => {
  const scenario = description.value?.scenario;
  if (scenario?.movement.model === "potential") return scenario.movement.potential.max_speed;
  const speed = scenario?.people.speed ?? 1;
  if (typeof speed === "number") return speed;
  return Array.isArray(speed) ? speed[1] : speed.mean + speed.sd;
});

export const look = computed((): Look => {
  const shown = <Key extends string>(chosen: Key, meanings: Record<Key, Meaning>, plain: Key) =>
    !editing.value && applies(meanings[chosen]) ? chosen : plain;
  const [people, floor] = [
    shown(colouring.value, COLOURINGS, "exit"),
    shown(overlay.value, OVERLAYS, "none"),
  ];
  const stops = ({ key }: Meaning) => ramps.value[key?.ramp ?? "heat"];
  return {
    palette: palette.value,
    highlighted: highlighted.value,
    trails: trails.value,
    selected: selected.value,
    colouring: people,
    people_ramp: { stops: stops(COLOURINGS[people]), top: topSpeed.value },
    overlay: floor,
    // The engine scales an overlay to its values.
    overlay_ramp: { stops: stops(OVERLAYS[floor]), top: 1 },
    exit: overlayExit.value < (description.value?.exits.length ?? 0) ? overlayExit.value : 0,
  };
});
