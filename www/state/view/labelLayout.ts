/** Finds each exit's label a place beside it that no other label has. */

import type { Camera, Place } from "../../generated/types";
import { type Point, toStage } from "./camera";

export interface Box extends Point {
  width: number;
  height: number;
}

const GAP = 5;
/** The width that a letter of a label takes at most, in CSS pixels. */
export const LETTER = 6.6;

/** The size of a label of one line. */
export function tagSize(text: string): Pick<Box, "width" | "height"> {
  return { width: text.length * LETTER + 12, height: 18 };
}

/** A place's bounds on the stage, by its middle. */
export function boxOnStage(camera: Camera, [left, top, right, bottom]: Place["bounds"]): Box {
  const [a, b] = [toStage(camera, { x: left, y: top }), toStage(camera, { x: right, y: bottom })];
  return {
    x: (a.x + b.x) / 2,
    y: (a.y + b.y) / 2,
    width: Math.abs(a.x - b.x),
    height: Math.abs(a.y - b.y),
  };
}

export function overlap(a: Box, b: Box): boolean {
  return (
    Math.abs(a.x - b.x) < (a.width + b.width) / 2 + 2 &&
    Math.abs(a.y - b.y) < (a.height + b.height) / 2 + 2
  );
}

/** Puts a label on the side of `exit` that faces out of `plan`. `null` if there is no room. */
export function placeLabel(
  size: Pick<Box, "width" | "height">,
  exit: Box,
  plan: Box,
  stage: Box,
  taken: Box[],
): Box | null {
  if (!overlap(exit, stage)) return null;
  const [dx, dy] = [exit.x - plan.x, exit.y - plan.y];
  const sideways = plan.width / 2 - Math.abs(dx) < plan.height / 2 - Math.abs(dy);
  const within = (value: number, extent: number, limit: number) =>
    Math.min(Math.max(value, extent / 2 + 2), limit - extent / 2 - 2);
  for (const row of [0, 1]) {
    const reach = (exitSize: number, labelSize: number) =>
      exitSize / 2 + labelSize / 2 + GAP + row * (labelSize + 3);
    const x = exit.x + (sideways ? (Math.sign(dx) || 1) * reach(exit.width, size.width) : 0);
    const y = exit.y + (sideways ? 0 : (Math.sign(dy) || -1) * reach(exit.height, size.height));
    const label = {
      ...size,
      x: within(x, size.width, stage.width),
      y: within(y, size.height, stage.height),
    };
    // Pushed back by the stage's edge, it would hide its exit, so it steps aside.
    if (overlap(label, exit) && exit.width * exit.height < 4 * size.width * size.height) {
      const above = exit.y - exit.height / 2 - size.height / 2 - GAP;
      label.y = above > size.height / 2 && (sideways || dy > 0) ? above : 2 * exit.y - above;
    }
    if (!taken.some((other) => overlap(label, other))) return label;
  }
  return null;
}
