/** An architect's drawing of a small office, as DXF in metres, for the picture of an import. */

type Entity = (string | number)[];

const [LENGTH, DEPTH, WALL, DOOR] = [24, 13, 0.2, 0.9];
/** The two walls of the corridor. */
const [SOUTH, NORTH] = [5.4, 7.4];

function line(layer: string, x: number, y: number, toX: number, toY: number): Entity {
  return [0, "LINE", 8, layer, 10, x, 20, y, 11, toX, 21, toY];
}

function box(layer: string, x: number, y: number, width: number, depth: number): Entity {
  const [right, top] = [x + width, y + depth];
  return [y, top]
    .flatMap((level) => line(layer, x, level, right, level))
    .concat([x, right].flatMap((side) => line(layer, side, y, side, top)));
}

function swing(x: number, y: number, degrees: number): Entity {
  return [0, "ARC", 8, "A-DOOR", 10, x, 20, y, 40, DOOR, 50, degrees, 51, degrees + 90];
}

/** A room with a window, a table, and a door to the corridor. */
function room(name: string, left: number, right: number, isNorth: boolean): Entity {
  const [inner, outer, bottom] = isNorth ? [NORTH, DEPTH - WALL, NORTH] : [SOUTH, 0, 0];
  const [hinge, middle] = [left + 0.6, (left + right) / 2];
  const leaf = isNorth ? DOOR : -DOOR;
  return [
    box("A-WALL", left, bottom, WALL, SOUTH + WALL),
    box("A-WALL", left, inner, hinge - left, WALL),
    box("A-WALL", hinge + DOOR, inner, right - hinge - DOOR, WALL),
    line("A-DOOR", hinge, inner + WALL / 2, hinge, inner + WALL / 2 + leaf),
    swing(hinge, inner + WALL / 2, isNorth ? 0 : 270),
    box("A-WALL", left, outer, middle - 1 - left, WALL),
    box("A-GLAZ", middle - 1, outer, 2, WALL),
    box("A-WALL", middle + 1, outer, right - middle - 1, WALL),
    box("A-FURN", left + 1.2, isNorth ? DEPTH - 2 : 1.1, right - left - 2.2, 0.9),
    [0, "TEXT", 8, "A-ANNO", 10, middle - 0.6, 20, bottom + 2.8, 40, 0.25, 1, name],
  ].flat();
}

/** An end of the corridor, with a door to the street. */
function entrance(x: number): Entity {
  const hinge = (SOUTH + WALL + NORTH - DOOR) / 2;
  return [
    box("A-WALL", x, 0, WALL, hinge),
    box("A-WALL", x, hinge + DOOR, WALL, DEPTH - hinge - DOOR),
    line("A-DOOR", x + WALL / 2, hinge, x + WALL / 2 + DOOR, hinge),
    swing(x + WALL / 2, hinge, 0),
  ].flat();
}

export const OFFICE = [
  [0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, "AC1015", 9, "$INSUNITS", 70, 6, 0, "ENDSEC"],
  [0, "SECTION", 2, "ENTITIES"],
  room("Meeting", 0, 8, true),
  ...[8, 12, 16, 20].map((left) => room("Office", left, left + 4, true)),
  room("Office", 0, 10, false),
  room("Store", 10, 14, false),
  room("Canteen", 14, LENGTH, false),
  entrance(0),
  entrance(LENGTH),
  [0, "ENDSEC", 0, "EOF", ""],
]
  .flat()
  .join("\n");
