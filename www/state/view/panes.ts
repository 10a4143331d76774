/** Lays the floors out side by side. The engine has them in one column, which it calls the sheet. */

import type { Description, Pane } from "../../generated/types";
import type { Point } from "./camera";

export interface Grid {
  columns: number;
  /** One for each floor. There are none in a single column, where nothing is moved. */
  panes: Pane[];
  /** m */
  size: [number, number];
}

/** The floors in reading order, from the highest down. They keep the gap that they have on the sheet. */
export function inColumns({ floors, extent }: Description, columns: number): Grid {
  if (columns === 1) return { columns, panes: [], size: extent };
  const gap = (floors[0]?.[1] ?? 0) - (floors[1]?.[3] ?? 0);
  const [width, margin] = [extent[0], gap / 2];
  let [rowTop, bottomOfAll] = [0, -gap];
  const panes = [...floors].reverse().map(([, top, , bottom], at): Pane => {
    if (at % columns === 0) rowTop = bottomOfAll + gap;
    bottomOfAll = Math.max(bottomOfAll, rowTop + bottom - top);
    return {
      bounds: [-margin, top - margin, width + margin, bottom + margin],
      shift: [(at % columns) * (width + gap), rowTop - top],
    };
  });
  return { columns, panes: panes.reverse(), size: [columns * (width + gap) - gap, bottomOfAll] };
}

/** Where a point of the sheet is in the grid. One that may lie beyond its floor needs that `floor`. */
export function inGrid(panes: Pane[], { x, y }: Point, floor?: number): Point {
  const pane = panes[floor ?? -1] ?? panes.find(({ bounds }) => bounds[1] <= y) ?? panes.at(-1);
  const [across, down] = pane?.shift ?? [0, 0];
  return { x: x + across, y: y + down };
}

/** The reverse, as seen from a `floor`, or else the nearest point of any pane. */
export function onSheet(panes: Pane[], { x, y }: Point, floor?: number): Point {
  const given = panes[floor ?? -1];
  if (given) return { x: x - given.shift[0], y: y - given.shift[1] };
  let nearest = { point: { x, y }, distance: Infinity };
  for (const { bounds, shift } of panes) {
    const [[left, top, right, bottom], own] = [bounds, { x: x - shift[0], y: y - shift[1] }];
    const point = { x: clamp(own.x, left, right), y: clamp(own.y, top, bottom) };
    const distance = Math.hypot(point.x - own.x, point.y - own.y);
    if (distance < nearest.distance) nearest = { point, distance };
  }
  return nearest.point;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
