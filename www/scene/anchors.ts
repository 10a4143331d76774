/** Where the labels of the 3D view belong on the screen. */

import type { PerspectiveCamera } from "three";

import type { Spot } from "../engine/scene";
import type { Point } from "../state/view/camera";
import { boundsOf } from "./extent";
import type { World } from "./world";

/** How far over its floor a label stands, in the model's unit. */
const OVERHEAD = 2;

/** Each is `null` where it is cut away or out of view. */
export interface Anchors {
  size: { width: number; height: number };
  person: Point | null;
  /** The leftmost corner of each floor. */
  floors: (Point | null)[];
  exits: { position: number; at: Point | null }[];
}

export function anchorsOf(
  world: World,
  camera: PerspectiveCamera,
  size: Anchors["size"],
  person: Spot | null,
): Anchors {
  const { model, extent } = world.built ?? {};
  const project = (spot: Spot, up: number) =>
    world.place(spot, up * (model?.unit ?? 1)).project(camera);
  const onScreen = (spot: Spot, up: number): Point | null => {
    const { x, y, z } = project(spot, up);
    if (world.isCutAway(spot) || Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) > 1) return null;
    return { x: ((1 + x) * size.width) / 2, y: ((1 - y) * size.height) / 2 };
  };
  const leftmost = (rim: Spot[]) => {
    const corners = rim.filter((spot) => !world.isCutAway(spot));
    const across = corners.map((spot) => project(spot, 0).x);
    const corner = corners[across.indexOf(Math.min(...across))];
    return corner ? onScreen(corner, 0) : null;
  };
  const exits = model?.regions.filter(({ kind }) => kind === "exit") ?? [];
  return {
    size,
    person: person && onScreen(person, OVERHEAD),
    floors: extent?.rims.map(leftmost) ?? [],
    exits: exits.map(({ position, floor, outlines }) => {
      const [left, bottom, right, top] = boundsOf(outlines[0]?.[0] ?? []);
      const { elevation = 0, level = 0 } = model?.storeys[floor] ?? {};
      const spot: Spot = [(left + right) / 2, (bottom + top) / 2, elevation, level];
      // Seen through the floors above it, the label would seem to belong to one of those.
      const head = world.place(spot, OVERHEAD * (model?.unit ?? 1));
      return {
        position,
        at: world.isCovered(head, camera.position) ? null : onScreen(spot, OVERHEAD),
      };
    }),
  };
}
