/** Whether the 3D view is on, and how it is set. Its code is in www/scene, and loads when it is first shown. */

import { batch, computed, signal } from "@preact/signals";

import { description, editing, openings } from "../scenario";
import { chosenFloor } from "./floors";
import { clamp } from "./panes";

/** A narrower stage has room for one view only, in CSS pixels. */
const ROOM_FOR_BOTH = 640;
const USUAL_WALLS = 50;
/** A link's camera is no further off than this, m. */
const FURTHEST = 1e5;

/** Degrees round from the plan's bottom and down from overhead, the distance, and the point looked at, m. */
export type Eye = [around: number, down: number, distance: number, x: number, y: number, z: number];

export interface SceneCamera {
  hasFocus: () => boolean;
  /** By so many presses of an arrow. */
  orbit: (right: number, down: number) => void;
  zoom: (factor: number) => void;
  fit: () => void;
  turn: () => void;
  /** Goes near to the person who is being followed. */
  closeIn: () => void;
}

/** Beside the plan, in its place, or off. */
export const sceneMode = signal<"beside" | "alone" | null>(null);
export const stageWidth = signal(innerWidth);
export const sceneCamera = signal<SceneCamera | null>(null);

/** `null` keeps the building fitted. */
export const eye = signal<Eye | null>(null);
/** In per cent: how far the floors are pulled apart, how high the walls stand, and how much is cut off the front. */
export const apart = signal(0);
export const walls = signal(USUAL_WALLS);
export const frontCut = signal(0);
/** The floors above this one are cut away. */
export const topFloor = signal<number | null>(null);

export const hasRoomForBoth = computed(() => stageWidth.value >= ROOM_FOR_BOTH);
export const isSceneShown = computed(
  () => sceneMode.value !== null && description.value !== null && !editing.value,
);
export const isPlanShown = computed(
  () => !isSceneShown.value || (sceneMode.value === "beside" && hasRoomForBoth.value),
);

export function toggleScene(): void {
  if (!editing.value) sceneMode.value = sceneMode.value ? null : "beside";
}

/** The 3D view's camera, if the keys are meant for it and not for the plan. */
export function keyedScene(): SceneCamera | null {
  return !isPlanShown.value || sceneCamera.value?.hasFocus() ? sceneCamera.value : null;
}

/** The 3D view's part of a link. */
export function sceneEntries(): Record<string, unknown> {
  if (!isSceneShown.value) return {};
  return {
    "3d": sceneMode.value,
    eye: eye.value?.map((number) => Number(number.toFixed(5))),
    apart: apart.value || null,
    walls: walls.value,
    top: topFloor.value,
    front: frontCut.value || null,
  };
}

export function showSceneOf(view: Map<string | undefined, string | undefined>): void {
  const whole = (key: string) =>
    /^\d{1,3}$/.test(view.get(key) ?? "") ? Number(view.get(key)) : null;
  const share = (key: string, usual: number) => clamp(whole(key) ?? usual, 0, 100);
  const numbers = view.get("eye")?.split(",").map(Number) ?? [];
  const isEye = numbers.length === 6 && numbers.every((own) => Math.abs(own) <= FURTHEST);
  batch(() => {
    sceneMode.value =
      (["beside", "alone"] as const).find((mode) => mode === view.get("3d")) ?? null;
    if (!sceneMode.value) return;
    eye.value = isEye ? (numbers as Eye) : null;
    apart.value = share("apart", 0);
    walls.value = share("walls", USUAL_WALLS);
    frontCut.value = share("front", 0);
    topFloor.value = whole("top");
  });
}

// The floor that the plan shows is laid open.
chosenFloor.subscribe((floor) => (topFloor.value = floor));

openings.subscribe(() => {
  eye.value = topFloor.value = null;
  apart.value = frontCut.value = 0;
});
