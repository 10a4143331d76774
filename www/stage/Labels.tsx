/** The names of the floors and their parts, where each stair leads, and each exit's name and seats. */

import type { JSX } from "preact";

import { count, px } from "../format";
import type { Exit } from "../generated/types";
import { full, series, shut, taken } from "../state/playback";
import { drawnCamera } from "../state/view/drawn";
import { isUnderstood } from "../state/guesses";
import { description, editing } from "../state/scenario";
import { exitColour } from "../theme";
import { type Point, toStage, viewport } from "../state/view/camera";
import { isShown, onPlan, shownFloor } from "../state/view/floors";
import {
  type Box,
  boxOnStage,
  LETTER,
  overlap,
  placeLabel,
  tagSize,
} from "../state/view/labelLayout";
import { attendanceTags, nameTags } from "./roomLabels";
import { liftTags, stairTags } from "./wayLabels";

const LONGEST_NAME = 22;
/** In CSS pixels. */
const LEAST_LABELLED_FLOOR = 170;
const ROOM_FOR_A_NAME = 150;

/** The box of each exit's label as it was last laid out. Labels let the pointer through, for panning. */
let exitBoxes = new Map<number, Box>();

/** The exit whose label is at a point of the stage. */
export function labelledExit(point: Point): number | undefined {
  return [...exitBoxes].find(([, box]) => overlap(box, { ...point, width: 0, height: 0 }))?.[0];
}

export function Labels(): JSX.Element | null {
  const [camera, open] = [drawnCamera.value, description.value];
  if (!camera || !open) return null;
  const { width, height } = viewport.value;
  const stage = { x: width / 2, y: height / 2, width, height };
  const floorBox = (floor: number) => boxOnStage(camera, open.floors[floor] ?? [0, 0, 1, 1]);
  // Among many floors there is room for names only close up.
  const isCrowded =
    open.floors.length > 1 &&
    shownFloor.value === null &&
    floorBox(0).height < LEAST_LABELLED_FLOOR;
  const isLabelled = (floor: number) => isShown(floor) && !isCrowded;
  // A danger's name is drawn with its circle.
  const placed: Box[] = open.scenario.dangers.map(({ name, at, floor }) => {
    const { x, y } = toStage(camera, onPlan(at, floor), floor);
    return { x, y: y - 10, width: name.length * LETTER, height: 16 };
  });

  const isGrid = camera.panes !== undefined;
  // Unless there is room beside it, each floor's name and head count stand over its top-left corner.
  const isStack = open.floors.length > 1 && shownFloor.value === null;
  for (const [floor, { name }] of isStack ? open.scenario.floors.entries() : []) {
    const [box, width] = [floorBox(floor), tagSize(`${name} 0,000`).width];
    const [left, top] = [box.x - box.width / 2, box.y - box.height / 2];
    if (isGrid) placed.push({ x: left + width / 2, y: top - 8, width, height: 12 });
    else if (left <= ROOM_FOR_A_NAME)
      placed.push({ x: Math.max(left, 4) + width / 2, y: top - 4, width, height: 12 });
  }

  exitBoxes = new Map();
  const exits = open.scenario.exits.map((exit, position) => {
    const bounds = open.exits[position]?.bounds;
    const box =
      bounds &&
      isLabelled(exit.floor) &&
      placeLabel(sizeOf(exit), boxOnStage(camera, bounds), floorBox(exit.floor), stage, placed);
    if (!box) return null;
    placed.push(box);
    exitBoxes.set(position, box);
    return (
      <ExitLabel
        key={position}
        exit={exit}
        position={position}
        box={box}
        counting={!open.editing}
      />
    );
  });
  const { floors } = open.scenario;
  const tags = [
    ...attendanceTags(open, camera),
    ...(isCrowded
      ? []
      : [...stairTags(open, camera), ...liftTags(open, camera), ...nameTags(open, camera)]),
  ];
  const zones = tags.map(({ floor, choices, look = "" }, position) => {
    const isFree = (box: Box) =>
      overlap(box, stage) && !placed.some((other) => overlap(box, other));
    // Beyond its floor's sides, a label would seem to belong to the next.
    const own = floorBox(floor);
    const isOnItsFloor = ({ x }: Box) => !isGrid || Math.abs(x - own.x) <= own.width / 2;
    const chosen = isShown(floor) && choices.find(({ box }) => isFree(box) && isOnItsFloor(box));
    if (!chosen) return null;
    const { text, box } = chosen;
    placed.push(box);
    return (
      <span key={position} class={`zone-label ${look}`} style={{ left: px(box.x), top: px(box.y) }}>
        {text}
      </span>
    );
  });
  return (
    <div class="labels">
      {zones}
      {exits}
      {floors.length > 1 &&
        floors.map(
          ({ name }, floor) =>
            isShown(floor) && (
              <FloorLabel
                key={floor}
                name={name}
                floor={floor}
                box={floorBox(floor)}
                isGrid={isGrid}
                counting={!open.editing}
              />
            ),
        )}
    </div>
  );
}

function FloorLabel({
  name,
  floor,
  box,
  isGrid,
  counting,
}: {
  name: string;
  floor: number;
  box: Box;
  isGrid: boolean;
  counting: boolean;
}): JSX.Element {
  const [left, top] = [box.x - box.width / 2, box.y - box.height / 2];
  // Beside the floor where there is room, and otherwise above it.
  const beside =
    left > ROOM_FOR_A_NAME
      ? { left: px(left - 8), top: px(box.y), translate: "-100% -50%", "--digits": "3.4em" }
      : { left: px(Math.max(left, 4)), top: px(top), translate: "0 -80%" };
  // In a grid the name must keep to its own floor, and gives way to the head count.
  const above = { left: px(left), top: px(top), maxWidth: px(box.width), translate: "0 -100%" };
  const style =
    shownFloor.value === null ? (isGrid ? above : beside) : { left: "14px", bottom: "44px" };
  return (
    <span class="floor-label" style={style}>
      <span>{name}</span> {counting && <b>{count(series.value.head_counts[floor] ?? 0)}</b>}
    </span>
  );
}

/** In a drawing's review, a line about seats would only hide more of the plan. */
function isBrief({ capacity }: Exit): boolean {
  return editing.value && isUnderstood.value && capacity == null;
}

function sizeOf(exit: Exit): Pick<Box, "width" | "height"> {
  const { name, capacity } = exit;
  if (isBrief(exit)) return { ...tagSize(name.slice(0, LONGEST_NAME)), height: 22 };
  const letters = Math.max(
    Math.min(name.length, LONGEST_NAME),
    2 * String(capacity ?? 999).length + 4,
  );
  return { width: Math.ceil(letters * LETTER + 14), height: 36 };
}

function ExitLabel({
  exit,
  position,
  box,
  counting,
}: {
  exit: Exit;
  position: number;
  box: Box;
  counting: boolean;
}): JSX.Element {
  const aboard = taken.value[position] ?? 0;
  const seats = exit.capacity ?? null;
  const isFull = full.value[position];
  const closed = shut.value[position] ? ", shut" : isFull ? " full" : null;
  const tally = count(aboard) + (closed ?? (seats === null ? " out" : ` / ${count(seats)}`));
  const style = {
    left: px(box.x - box.width / 2),
    top: px(box.y - box.height / 2),
    width: px(box.width),
    "--colour": exitColour(position),
    "--share": seats ? aboard / seats : 1,
  };
  if (isBrief(exit))
    return (
      <div class="exit-label brief" style={style}>
        <b>{exit.name}</b>
      </div>
    );
  return (
    <div class={`exit-label ${shut.value[position] ? "shut" : isFull ? "full" : ""}`} style={style}>
      <b>{exit.name}</b>
      <span>{counting ? tally : seats === null ? "no limit" : `${count(seats)} seats`}</span>
    </div>
  );
}
