/** The shape of a walked stair that is being drawn, as the engine will paint it. */

import { signal } from "@preact/signals";

import type { StairShape } from "../../generated/types";
import { description } from "../scenario";
import type { Point } from "../view/camera";
import { shownFloor } from "../view/floors";

/** The least gap between the two runs of a half-turn, in pixels of the picture. */
const WELL = 1.5;

export const stairShape = signal<StairShape>("straight");
/** m */
export const stairWidth = signal(1.2);

/** The length that the steps need to reach the next floor, m. There is none on the highest. */
export function goingNeeded(): number | undefined {
  return description.value?.goings[shownFloor.value ?? 0];
}

/** The middle of the stair, from its foot to its head. */
export function courseOf([foot, head]: [Point, Point], shape: StairShape, width: number): Point[] {
  const length = Math.hypot(head.x - foot.x, head.y - foot.y);
  if (shape === "straight" || length === 0) return [foot, head];
  const [x, y] = [(head.x - foot.x) / length, (head.y - foot.y) / length];
  const apart = Math.max(
    length,
    width + WELL * (description.value?.scenario.metres_per_pixel ?? 0),
  );
  const depth = ((goingNeeded() ?? 0) + width) / 2;
  const at = (along: number, left: number) => ({
    x: foot.x + along * x + left * y,
    y: foot.y + along * y - left * x,
  });
  return [foot, at(0, depth), at(apart, depth), at(apart, 0)];
}
