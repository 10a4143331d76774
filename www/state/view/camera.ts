/** Which part of the plan the stage shows. */

import { computed, signal } from "@preact/signals";

import type { Camera } from "../../generated/types";
import { description, editing, openings } from "../scenario";
import { floorCount, shownBounds, shownFloor } from "./floors";
import { clamp, type Grid, inColumns, inGrid, onSheet } from "./panes";

export interface Point {
  x: number;
  y: number;
}

/** Room round a fitted plan for its labels and the stage's controls, in CSS pixels. */
const MARGIN = { x: 28, y: 56 };
/** A plan is turned by itself only if that shows it this much larger. */
const WORTH_TURNING = 1.2;
/** The same for another column of floors. */
const WORTH_A_COLUMN = 1.02;
/** In CSS pixels. */
const NARROW = 640;
const MOST_PIXELS_A_METRE = 600;
const CLOSE_PIXELS_A_METRE = 36;

/** The stage in CSS pixels, and its canvas in device pixels. */
export const viewport = signal({ width: 1, height: 1, deviceWidth: 1, deviceHeight: 1 });

/** The most that the keys to the colours have needed at the stage's bottom, in CSS pixels. It never shrinks, so that the plan stays still. */
const keysHeight = signal(0);

export function keepClearOfKeys(height: number): void {
  keysHeight.value = Math.max(keysHeight.peek(), height);
}

/** How much more than its margin a fitted plan leaves free at the bottom. On a wide stage the keys take only a corner. */
const footer = computed(() => {
  const { width, height } = viewport.value;
  return editing.value || width >= NARROW ? 0 : clamp(keysHeight.value - MARGIN.y, 0, height / 4);
});

/** The point of the grid of floors at the stage's middle, and CSS pixels a metre. `null` keeps it fitted. */
const focus = signal<(Point & { scale: number }) | null>(null);
/** Quarter turns anticlockwise. `null` takes whichever shows the plan larger. */
const chosenTurns = signal<number | null>(null);

/** How many floors lie side by side. `null` takes whatever shows them largest. */
const chosenColumns = signal<number | null>(null);

const isStack = computed(() => shownFloor.value === null && floorCount.value > 1);

const grid = computed((): Grid => {
  const [open, [, top, right, bottom]] = [description.value, shownBounds.value];
  if (!open || !isStack.value) return { columns: 1, panes: [], size: [right, bottom - top] };
  if (chosenColumns.value) return inColumns(open, Math.min(chosenColumns.value, floorCount.value));
  const scale = ({ size }: Grid) => fittedScale(chosenTurns.value ?? 0, size);
  return open.floors
    .map((_, at) => inColumns(open, at + 1))
    .reduce((best, other) => (scale(other) > WORTH_A_COLUMN * scale(best) ? other : best));
});

const top = computed(() => shownBounds.value[1]);
const width = computed(() => grid.value.size[0]);
const height = computed(() => grid.value.size[1]);

function fittedScale(turns: number, [x, y] = grid.value.size): number {
  const [across, down] = turns % 2 === 0 ? [x, y] : [y, x];
  const room = (side: number, margin: number) => Math.max(side - 2 * margin, side * 0.7);
  return Math.min(
    room(viewport.value.width, MARGIN.x) / across,
    room(viewport.value.height - footer.value, MARGIN.y) / down,
  );
}

const turns = computed(
  () =>
    chosenTurns.value ??
    (!isStack.value && fittedScale(1) > WORTH_TURNING * fittedScale(0) ? 1 : 0),
);
const current = computed(() => {
  if (focus.value) return focus.value;
  const scale = fittedScale(turns.value);
  const lower = new DOMMatrix().rotate(90 * turns.value).translate(0, footer.value / 2 / scale);
  return { x: width.value / 2 + lower.e, y: top.value + height.value / 2 + lower.f, scale };
});

export const camera = computed((): Camera => {
  const { x, y, scale } = current.value;
  const stage = viewport.value;
  const matrix = new DOMMatrix()
    .translate(stage.width / 2, stage.height / 2)
    .rotate(-90 * turns.value)
    .scale(scale)
    .translate(-x, -y);
  return {
    matrix: [matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f],
    size: [stage.deviceWidth, stage.deviceHeight],
    density: stage.deviceWidth / stage.width,
    // The starter has no code for reading panes, which the first example does not need.
    ...(grid.value.columns > 1 && { panes: grid.value.panes }),
  };
});

/** A point that may lie beyond its floor needs that `floor`, here and in `toPlan`. */
export function toStage({ matrix, panes = [] }: Camera, point: Point, floor?: number): Point {
  const { x, y } = new DOMMatrix(matrix).transformPoint(inGrid(panes, point, floor));
  return { x, y };
}

export function toPlan(point: Point, floor?: number): Point {
  return onSheet(grid.value.panes, toGrid(point), floor);
}

function toGrid(point: Point): Point {
  const { x, y } = new DOMMatrix(camera.value.matrix).inverse().transformPoint(point);
  return { x, y };
}

/** CSS pixels a metre. */
export function scaleOf({ matrix }: Camera): number {
  return Math.hypot(matrix[0], matrix[1]);
}

/** Zooms by `factor`, and brings what was at `from` on the stage to `to`. */
export function move(from: Point, to: Point, factor: number): void {
  const [held, under] = [toGrid(from), toGrid(to)];
  const { x, y, scale: before } = current.value;
  const fitted = fittedScale(turns.value);
  const scale = clamp(before * factor, fitted / 4, Math.max(MOST_PIXELS_A_METRE, 20 * fitted));
  chosenColumns.value = grid.value.columns;
  chosenTurns.value = turns.value;
  focus.value = {
    x: clamp(held.x + ((x - under.x) * before) / scale, 0, width.value),
    y: clamp(held.y + ((y - under.y) * before) / scale, top.value, top.value + height.value),
    scale,
  };
}

export function zoom(factor: number): void {
  const middle = { x: viewport.value.width / 2, y: viewport.value.height / 2 };
  move(middle, middle, factor);
}

export function pan(x: number, y: number): void {
  move({ x: 0, y: 0 }, { x, y }, 1);
}

/** Keeps a point in the middle, once the view is zoomed in. A fitted plan shows it anyway. */
export function centreOn(point: Point): void {
  const [now, { x, y }] = [focus.peek(), inGrid(grid.peek().panes, point)];
  if (now && now.scale > 1.2 * fittedScale(turns.peek()) && (now.x !== x || now.y !== y))
    focus.value = { ...now, x, y };
}

export function closeIn(): void {
  zoom(Math.max(CLOSE_PIXELS_A_METRE, 1.5 * fittedScale(turns.value)) / current.value.scale);
}

/** The middle, the width and height that show, m, and the quarter turns. Nothing while it is fitted. */
export function framing(): number[] | null {
  if (!focus.value && chosenTurns.value === null) return null;
  const [{ x, y, scale }, stage] = [current.value, viewport.value];
  return [x, y, stage.width / scale, stage.height / scale, turns.value];
}

/** How many floors lie side by side in that framing. */
export function framedColumns(): number | null {
  return framing() && grid.value.columns > 1 ? grid.value.columns : null;
}

/** Shows at least all that showed, whatever the size of this window. */
export function frame(
  [x = 0, y = 0, across = 0, down = 0, quarters = 0]: number[],
  columns: number,
): void {
  const scale = Math.min(viewport.value.width / across, viewport.value.height / down);
  if (!Number.isFinite(x + y + scale + quarters) || scale <= 0) return;
  chosenColumns.value = Math.max(columns, 1);
  chosenTurns.value = quarters & 3;
  focus.value = { x, y, scale };
  zoom(1);
}

export function fit(): void {
  focus.value = null;
  chosenColumns.value = null;
}

export function turn(): void {
  chosenTurns.value = (turns.value + 1) % 4;
}

// A new plan or floor, or the same at a new scale, starts fitted.
const planIdentity = computed(() => `${openings.value} ${shownBounds.value.join()}`);
planIdentity.subscribe(() => {
  fit();
  chosenTurns.value = null;
});
openings.subscribe(() => (keysHeight.value = 0));
