/** How large the building is, and which way its walls run. */

import { Vector3 } from "three";

import type { Corner, Model, Spot } from "../engine/scene";

const RIM_CORNERS = 24;

export interface Extent {
  /** For each floor, some corners that enclose it. */
  rims: Spot[][];
  middle: Vector3;
  /** Half the diagonal on the plan, m. */
  radius: number;
  lowest: number;
  /** The angle from the x axis that most walls run at or square to, rad. */
  grain: number;
  /** What each level is raised by when the floors are furthest apart, m. */
  furthestApart: number;
}

export function boundsOf(corners: (Corner | Spot)[]): [number, number, number, number] {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of corners)
    [left, bottom, right, top] = [
      Math.min(left, x),
      Math.min(bottom, y),
      Math.max(right, x),
      Math.max(top, y),
    ];
  return [left, bottom, right, top];
}

export function extentOf({ storeys, fabrics, unit }: Model): Extent {
  const rims = storeys.map(({ elevation, level }, floor) => {
    const corners = fabrics[floor]?.slab.flatMap(([outer = []]) => outer) ?? [];
    return rimOf(corners).map(([x, y]): Spot => [x, y, elevation, level]);
  });
  const all = rims.flat();
  const [left, bottom, right, top] = all.length > 0 ? boundsOf(all) : [0, 0, unit, unit];
  const elevations = storeys.map(({ elevation }) => elevation);
  const [lowest, highest, grain] = [
    Math.min(...elevations),
    Math.max(...elevations),
    grainOf(fabrics),
  ];
  const widths = [grain, grain + Math.PI / 2].map((angle) => {
    const [least, most] = reachOf(all, angle);
    return most - least;
  });
  return {
    rims,
    middle: new Vector3((left + right) / 2, (bottom + top) / 2, (lowest + highest) / 2),
    radius: Math.hypot(right - left, top - bottom) / 2,
    lowest,
    grain,
    furthestApart: Math.max(Math.min(...widths), 6 * unit),
  };
}

/** The least and the greatest that some points reach in a direction. */
export function reachOf(points: Spot[], angle: number): [number, number] {
  const reaches = points.map(([x, y]) => x * Math.cos(angle) + y * Math.sin(angle));
  return [Math.min(...reaches), Math.max(...reaches)];
}

/** Whether a point lies within a rim by more than a margin. */
export function encloses(rim: Spot[], x: number, y: number, margin: number): boolean {
  return rim.every(([fromX, fromY], at) => {
    const [toX, toY] = rim[(at + 1) % rim.length] ?? [fromX, fromY];
    const [dx, dy] = [toX - fromX, toY - fromY];
    return dx * (y - fromY) - dy * (x - fromX) >= margin * Math.hypot(dx, dy);
  });
}

/** Anticlockwise, and without a dent. */
function rimOf(corners: Corner[]): Corner[] {
  if (corners.length === 0) return [];
  const furthest = Array.from({ length: RIM_CORNERS }, (_, at) => {
    const angle = (2 * Math.PI * (at + 0.5)) / RIM_CORNERS;
    const reach = ([x, y]: Corner) => x * Math.cos(angle) + y * Math.sin(angle);
    return corners.reduce((best, other) => (reach(other) > reach(best) ? other : best));
  });
  return [...new Set(furthest)];
}

/** Four times an edge's angle is the same for all sides of a rectangle, so those can be averaged. */
function grainOf(fabrics: Model["fabrics"]): number {
  let [cosines, sines] = [0, 0];
  for (const ring of fabrics.flatMap(({ walls }) => walls.flat()))
    ring.forEach(([x, y], at) => {
      const [nextX, nextY] = ring[(at + 1) % ring.length] ?? [x, y];
      const [angle, weight] = [
        Math.atan2(nextY - y, nextX - x),
        (nextX - x) ** 2 + (nextY - y) ** 2,
      ];
      cosines += weight * Math.cos(4 * angle);
      sines += weight * Math.sin(4 * angle);
    });
  return Math.atan2(sines, cosines) / 4;
}
