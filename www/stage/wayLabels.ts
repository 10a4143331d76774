/** What the labels of stairs and lifts say, and where they may stand. */

import type { Camera, Description, Stair } from "../generated/types";
import { type Point, scaleOf } from "../state/view/camera";
import { type Box, boxOnStage, tagSize } from "../state/view/labelLayout";

/** Below the first of these a walked stair has no label, and below the second no name, in CSS pixels a metre. */
const LEAST_SCALES = [7, 16] as const;
/** Between a label and what it names, in CSS pixels. */
const GAP = 4;
const [ABOVE, BELOW] = [
  { x: 0, y: -1 },
  { x: 0, y: 1 },
];
const SIDES = [ABOVE, BELOW, { x: -1, y: 0 }, { x: 1, y: 0 }];

/** A label's wordings and places, the best first. */
export interface Tag {
  floor: number;
  /** Further classes for its label. */
  look?: string;
  choices: { text: string; box: Box }[];
}

export function stairTags(open: Description, camera: Camera): Tag[] {
  return open.scenario.stairs.flatMap((stair, position) => {
    const [mouths, bounds] = [open.stair_mouths[position], open.stairs[position]?.bounds];
    if (!bounds) return [];
    if (!mouths) return [queueTag(open, stair, boxOnStage(camera, bounds))];
    if (scaleOf(camera) < LEAST_SCALES[0]) return [];
    const { name, floor, escalator, two_way } = stair;
    const to = stair.to ?? floor;
    const [up, down] = [
      way(open, floor, to, escalator !== "down"),
      way(open, to, floor, escalator === "down" || (escalator !== "up" && two_way)),
    ];
    const rise = (open.floors[to]?.[3] ?? 0) - (open.floors[floor]?.[3] ?? 0);
    const [left, top, right, bottom] = bounds;
    const sides = awayFrom(mouths, camera);
    const below = scaleOf(camera) < LEAST_SCALES[1] ? [up] : [`${name} ${up}`, up];
    const well = boxOnStage(camera, [left, top + rise, right, bottom + rise]);
    return [
      { floor, choices: beside(boxOnStage(camera, bounds), sides, below) },
      { floor: to, choices: beside(well, sides, [down]) },
    ];
  });
}

function queueTag(open: Description, { name, floor, to }: Stair, patch: Box): Tag {
  const leads = to == null || to === floor ? null : way(open, floor, to, true);
  const texts = leads === null ? [name] : [`${name} ${leads}`, leads];
  const choices = texts.map((text) => ({ text, box: { ...patch, ...tagSize(text) } }));
  const room = 4 * Math.max(patch.width, patch.height);
  return { floor, choices: choices.filter(({ box }) => box.width <= room) };
}

export function liftTags(open: Description, camera: Camera): Tag[] {
  return open.scenario.lifts.flatMap(({ name, floors }, lift) =>
    floors.map((floor, stop) => {
      const cars = boxOnStage(camera, open.lift_stops[lift]?.[stop] ?? [0, 0, 0, 0]);
      const hasRoom = tagSize(name).width <= 2.5 * Math.max(cars.width, cars.height);
      return { floor, choices: hasRoom ? beside(cars, [ABOVE, BELOW], [name]) : [] };
    }),
  );
}

/** Where a stair leads from a floor, or else where it comes from. */
function way(
  { elevations, scenario }: Description,
  from: number,
  to: number,
  leadsThere: boolean,
): string {
  const isUp = ((elevations[to] ?? 0) - (elevations[from] ?? 0) || to - from) > 0;
  return `${leadsThere ? (isUp ? "↑" : "↓") : "from"} ${scenario.floors[to]?.name ?? ""}`;
}

/** The sides of a stair on the stage that have no mouth, where a label would hide the queue. */
function awayFrom(mouths: [number, number][], camera: Camera): Point[] {
  const [a, b, c, d] = camera.matrix;
  const facing = (side: Point) =>
    Math.max(...mouths.map(([x, y]) => side.x * (a * x + c * y) + side.y * (b * x + d * y))) /
    scaleOf(camera);
  return SIDES.filter((side) => facing(side) < 0.8).sort(
    (one, other) => Math.round(facing(one)) - Math.round(facing(other)),
  );
}

/** Two rows on each side, since a stairwell leads both up and down. */
function beside(thing: Box, sides: Point[], texts: string[]): Tag["choices"] {
  return texts.flatMap((text) => {
    const size = tagSize(text);
    return sides.flatMap((side) => {
      const x = thing.x + side.x * ((thing.width + size.width) / 2 + GAP);
      const y = thing.y + side.y * ((thing.height + size.height) / 2 + GAP);
      const nextRow = (side.y || -1) * (size.height + 2.5);
      return [y, y + nextRow].map((row) => ({ text, box: { ...size, x, y: row } }));
    });
  });
}
