/** What the colours on the stage mean. */

import { computed, signal } from "@preact/signals";

import { selected } from "../analysis/selection";
import { hasJourneys } from "../drill";
import { hasFds, hasFire } from "../fire";
import { pickedColour } from "../editor/picking";
import { highlighted } from "../editor/tools";
import { roundDown } from "../../format";
import type { Colouring, Appearance, Overlay, Scenario } from "../../generated/types";
import { status } from "../playback";
import { description, editing } from "../scenario";
import { exitColour, palette, ramps } from "../../theme";

type Kind = [name: string, colour: string];

export interface Meaning {
  name: string;
  /** The title and unit of its colour scale, if it has one. */
  key?: { title: string; unit: string; ramp: keyof typeof ramps.value };
  /** Or else the name of each colour. */
  kinds?: (scenario: Scenario) => Kind[];
  isAboutAnExit?: boolean;
  appliesTo?: (scenario: Scenario) => boolean;
}

export function hasPressure({ movement }: Scenario): boolean {
  return movement.model === "social-force" || movement.model === "swarm";
}

const TOP_QUEUE_PRESSURE = 10;

const POTENTIAL = {
  key: { title: "Potential", unit: "m²/s² or more", ramp: "distance" },
  isAboutAnExit: true,
  appliesTo: ({ movement }) => movement.model === "potential",
} satisfies Partial<Meaning>;

export const COLOURINGS: Record<Colouring, Meaning> = {
  occupation: {
    name: "What they do",
    // In the order of `Occupation` in crate/web.
    kinds: () => [
      ["Not started", palette.value.closed],
      ["Going to an area", exitColour(0)],
      ["Waiting for room", exitColour(4)],
      ["Waiting", exitColour(2)],
      ["Leaving", exitColour(3)],
      ["Searching", exitColour(1)],
      ["Directing", exitColour(9)],
      ["Leading", exitColour(5)],
      ["No way to an area", palette.value.fault],
    ],
    appliesTo: hasJourneys,
  },
  exit: { name: "Target exit" },
  speed: { name: "Speed", key: { title: "Speed", unit: "m/s or more", ramp: "speed" } },
  pressure: {
    name: "Pressure",
    key: { title: "Pressure", unit: "N/m or more", ramp: "alarm" },
    appliesTo: hasPressure,
  },
  health: {
    name: "Health",
    key: { title: "Health", unit: "is unharmed", ramp: "speed" },
    appliesTo: (scenario) => hasPressure(scenario) && scenario.injury.enabled,
  },
  panic: {
    name: "Panic",
    key: { title: "Panic", unit: "", ramp: "alarm" },
    appliesTo: ({ contagion }) => contagion.enabled,
  },
  behaviour: {
    name: "Behaviour",
    kinds: () => [
      ["Egress", exitColour(2)],
      ["Swarming", exitColour(0)],
      ["Collision", exitColour(1)],
    ],
    appliesTo: ({ movement }) => movement.model === "swarm",
  },
  "queue-pressure": {
    name: "Pressure",
    key: { title: "Pressure", unit: "people behind or more", ramp: "alarm" },
    appliesTo: ({ movement }) => movement.model === "grid",
  },
  profile: {
    name: "Profile",
    kinds: ({ profiles }) =>
      ["others", ...profiles.map(({ name }) => name)].map((name, at) => [name, exitColour(at)]),
    appliesTo: ({ profiles }) => profiles.length > 0,
  },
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
  crowding: {
    name: "Time above 4 a m²",
    key: { title: "Time above 4 people/m² so far", unit: "s", ramp: "heat" },
  },
  "exit-time": {
    name: "Exit time by start",
    key: { title: "Exit time by starting place", unit: "s; striped is not out", ramp: "heat" },
  },
  "peak-pressure": {
    name: "Peak pressure",
    key: { title: "Peak pressure so far", unit: "N/m", ramp: "heat" },
    appliesTo: hasPressure,
  },
  temperature: {
    name: "Temperature",
    key: { title: "Temperature", unit: "°C or more", ramp: "warmth" },
    appliesTo: hasFire,
  },
  "available-time": {
    name: "Available time (ASET)",
    key: {
      title: "Untenable from",
      unit: "s; plain stays tenable, striped has no data",
      ramp: "heat",
    },
    appliesTo: hasFire,
  },
  "required-time": {
    name: "Required time (RSET)",
    key: { title: "Last left so far", unit: "s from ignition", ramp: "heat" },
    appliesTo: hasFire,
  },
  margin: {
    name: "Margin",
    key: { title: "Margin so far", unit: "s or more; red is negative", ramp: "heat" },
    appliesTo: hasFire,
  },
  "fire-cover": { name: "Where FDS lies", appliesTo: hasFds },
  sight: { name: "Who can see", isAboutAnExit: true },
  potential: { name: "Potential", ...POTENTIAL },
  "potential-with-people": { name: "Potential with people", ...POTENTIAL },
};

/** `null` takes what suits the model. */
export const colouring = signal<Colouring | null>(null);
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
  if (scenario?.movement.model === "grid")
    return scenario.movement.grid.cell / scenario.movement.grid.step;
  const speed = scenario?.people.speed ?? 1;
  if (typeof speed === "number") return speed;
  if (Array.isArray(speed)) return speed[1];
  return typeof speed === "object" && "mean" in speed ? speed.mean + speed.sd : 2;
});

/** The harmful pressure where it matters, and otherwise a round number below the run's peak. */
const topPressure = computed(() => {
  const injury = description.value?.scenario.injury;
  return injury?.enabled ? injury.threshold : roundDown(status.value.peak_pressure / 2 || 1);
});

function topOf(shown: Colouring): number {
  if (shown === "speed") return topSpeed.value;
  if (shown === "queue-pressure") return TOP_QUEUE_PRESSURE;
  return shown === "pressure" ? topPressure.value : (kindsOf(COLOURINGS[shown])?.length ?? 2) - 1;
}

export function kindsOf({ kinds }: Meaning): Kind[] | undefined {
  return description.value ? kinds?.(description.value.scenario) : undefined;
}

export const appearance = computed((): Appearance => {
  const shown = <Key extends string>(chosen: Key, meanings: Record<Key, Meaning>, plain: Key) =>
    !editing.value && applies(meanings[chosen]) ? chosen : plain;
  const [people, floor] = [
    shown(
      colouring.value ?? (applies(COLOURINGS.occupation) ? "occupation" : "queue-pressure"),
      COLOURINGS,
      "exit",
    ),
    shown(overlay.value, OVERLAYS, "none"),
  ];
  const stops = (meaning: Meaning) =>
    kindsOf(meaning)?.map(([, colour]) => colour) ?? ramps.value[meaning.key?.ramp ?? "heat"];
  return {
    // The engine marks a misfit with the highlight, whose amber is too like that of the doors.
    palette:
      floor === "fire-cover" ? { ...palette.value, highlight: palette.value.fault } : palette.value,
    highlighted: highlighted.value ?? pickedColour.value,
    trails: trails.value,
    selected: selected.value,
    colouring: people,
    people_ramp: { stops: stops(COLOURINGS[people]), top: topOf(people) },
    overlay: floor,
    // The engine scales an overlay to its values.
    overlay_ramp: { stops: stops(OVERLAYS[floor]), top: 1 },
    exit: overlayExit.value < (description.value?.exits.length ?? 0) ? overlayExit.value : 0,
  };
});
