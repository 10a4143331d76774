/** What the colours on the stage mean. */

import { computed, signal } from "@preact/signals";

import { selected } from "../analysis/selection";
import { highlighted } from "../editor/tools";
import { roundDown } from "../format";
import type { Colouring, Look, Overlay } from "../generated/types";
import { description, editing } from "../state/scenario";
import { palette, ramps } from "../theme";

export const COLOURINGS: Record<Colouring, string> = { exit: "Target exit", speed: "Speed" };
export const OVERLAYS: Record<Overlay, string> = {
  none: "None",
  routes: "Route field",
  "wall-distance": "Wall distance",
  "peak-density": "Peak density",
  congestion: "Time congested",
  "exit-time": "Exit time by start",
};

export const colouring = signal<Colouring>("exit");
export const overlay = signal<Overlay>("none");
export const trails = signal(false);

const isHeat = computed(() => !["none", "routes", "wall-distance"].includes(overlay.value));

const topSpeed = computed(() => {
  const speed = description.value?.scenario.people.speed ?? 1;
  if (typeof speed === "number") return speed;
  return Array.isArray(speed) ? speed[1] : speed.mean + speed.sd;
});

const overlayTop = computed(() => {
  const [width, height] = description.value?.extent ?? [1, 1];
  return overlay.value === "routes"
    ? roundDown(Math.max(width, height)) * 0.6
    : roundDown(Math.min(width, height) / 5);
});

export const look = computed((): Look => ({
  palette: palette.value,
  highlighted: highlighted.value,
  trails: trails.value,
  selected: selected.value,
  colouring: editing.value ? "exit" : colouring.value,
  people_ramp: { stops: ramps.value.speed, top: topSpeed.value },
  overlay: editing.value ? "none" : overlay.value,
  overlay_ramp: {
    stops: isHeat.value ? ramps.value.heat : ramps.value.distance,
    top: overlayTop.value,
  },
}));
