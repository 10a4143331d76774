/** What the labels of rooms, zones, doors and areas say, and where they stand. */

import { count, counted } from "../format";
import type { Camera, Description, Place, RoomView } from "../generated/types";
import { ownZone, pickedRoom } from "../state/editor/picking";
import { tool } from "../state/editor/tools";
import { isUnderstood } from "../state/guesses";
import { attendance } from "../state/playback";
import { withUnit } from "../state/units";
import { hasUses } from "../state/uses";
import { scaleOf, toStage } from "../state/view/camera";
import { fromTopLeft } from "../state/view/floors";
import { litGuess } from "../state/view/spotlight";
import { boxOnStage, tagSize } from "../state/view/labelLayout";
import type { Tag } from "./wayLabels";

/** Of more doors than this, only those that were given a name are labelled. */
const MOST_NUMBERED_DOORS = 8;
/** The height of a further line of a label, in CSS pixels. */
const LINE = 13;
/** Figures take this share of the width of as many letters. */
const NARROW = 0.85;
/** A label with a name hides at most this share of those in an area. */
const MOST_COVERED = 0.3;
/** The height of a count in an area that is lower than a label, in CSS pixels. */
const LOW_TAG = 10;
/** In a label's own widths and heights. */
const STEPS_ASIDE = [
  [0, 0],
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
] as const;

export function nameTags(open: Description, camera: Camera): Tag[] {
  const { areas, doors, spawns } = open.scenario;
  /** `most` is how many times as wide as its place a label may be. */
  const tag = ({ name, floor }: { name: string; floor: number }, most: number, place?: Place) => {
    const own = boxOnStage(camera, place?.bounds ?? [0, 0, 0, 0]);
    const box = { ...own, ...tagSize(name) };
    return { floor, choices: box.width > most * own.width ? [] : [{ text: name, box }] };
  };
  const rooms = open.editing && (isUnderstood.value || tool.value === "select") ? open.rooms : [];
  const named = new Set(rooms.map(({ name }) => name));
  const hidesNumbers = hasUses.value || doors.length > MOST_NUMBERED_DOORS;
  return [
    ...[...rooms].sort((a, b) => b.area - a.area).map((room) => roomTag(open, camera, room)),
    ...doors.flatMap((door, at) =>
      hidesNumbers && /^Door \d+$/.test(door.name) ? [] : tag(door, 2.5, open.doors[at]),
    ),
    ...areas.flatMap((area, at) => (isCounted(open, at) ? [] : tag(area, 2.5, open.areas[at]))),
    // A corridor winds, so the middle of its box may lie in another room.
    ...spawns.flatMap((zone, at) =>
      named.has(zone.name) || zone.use === "unoccupied" || zone.within != null
        ? []
        : tag(zone, zone.use ? 0.9 : 2.5, open.zones[at]),
    ),
  ];
}

/** Whether an area's label has a head count, as it has during a run if a journey leads there. */
function isCounted({ editing, area_capacities }: Description, area: number): boolean {
  return !editing && area_capacities[area] != null;
}

/** How many stay in each area, with as much else as fits. */
export function attendanceTags(open: Description, camera: Camera): Tag[] {
  return open.scenario.areas.flatMap(({ name, floor }, at) => {
    if (!isCounted(open, at)) return [];
    const own = boxOnStage(camera, open.areas[at]?.bounds ?? [0, 0, 0, 0]);
    const [present, capacity] = [
      count(attendance.value[at] ?? 0),
      count(open.area_capacities[at] ?? 0),
    ];
    const fits = (text: string) => {
      const { width, height } = tagSize(text);
      return width <= own.width && width * height <= MOST_COVERED * own.width * own.height;
    };
    const texts = [`${name}: ${present} / ${capacity}`, `${name}: ${present}`].filter(fits);
    const isLow = own.height < tagSize(present).height + 2.5;
    // Where two small areas meet, the second count steps aside.
    const choices = STEPS_ASIDE.flatMap(([column, row]) =>
      [...texts, present].map((text) => {
        const size = isLow ? { width: tagSize(text).width - 6, height: LOW_TAG } : tagSize(text);
        const [x, y] = [own.x + column * (size.width + 2.5), own.y + row * (size.height + 2.5)];
        return { text, box: { ...size, x, y } };
      }),
    );
    return { floor, look: isLow ? "station low" : "station", choices };
  });
}

/** A label says as much as fits in its room. */
function roomTag(open: Description, camera: Camera, room: RoomView): Tag {
  const { name, floor } = room;
  const [people, area] = [ownZone(open, room)?.count ?? 0, withUnit(room.area, "m²")];
  const heads = counted(people, "person", "people");
  const wordings = [...(people > 0 ? [[`${area}, ${heads}`], [area, heads]] : []), [area], []];
  const middle = toStage(camera, fromTopLeft(room.middle, floor), floor);
  const isPicked = room === pickedRoom.value;
  const isLit = litGuess.value === "uses";
  const choices = wordings.map((lines) => {
    const { width, height } = tagSize(name);
    const widest = Math.max(width, ...lines.map((line) => NARROW * tagSize(line).width));
    return {
      text: [name, ...lines].join("\n"),
      box: { ...middle, width: widest, height: height + LINE * lines.length },
    };
  });
  const side = Math.sqrt(room.area) * scaleOf(camera);
  return {
    floor,
    look: isPicked ? "room picked" : isLit && people > 0 ? "room lit" : "room",
    choices: choices.filter(({ box }) => isPicked || box.width <= 1.15 * side),
  };
}
