/** Writes a small DXF file, in millimetres. */

type Line = [layer: string, x: number, y: number, toX: number, toY: number];

const THICKNESS = 200;

function rectangle(
  layer: string,
  left: number,
  bottom: number,
  right: number,
  top: number,
): Line[] {
  return [
    [layer, left, bottom, right, bottom],
    [layer, right, bottom, right, top],
    [layer, right, top, left, top],
    [layer, left, top, left, bottom],
  ];
}

const level = (y: number, from: number, to: number) =>
  rectangle("A-WALL", from, y, to, y + THICKNESS);
const upright = (x: number, from: number, to: number) =>
  rectangle("A-WALL", x, from, x + THICKNESS, to);

/** A door of 900 mm in a level wall, with its leaf and its swing. */
function door(x: number, y: number): unknown[] {
  const swing = [0, "ARC", 8, "A-DOOR", 10, x, 20, y, 40, 900, 50, 0, 51, 90];
  return [...line(["A-DOOR", x, y, x, y + 900]), ...swing];
}

function line([layer, x, y, toX, toY]: Line): unknown[] {
  return [0, "LINE", 8, layer, 10, x, 20, y, 11, toX, 21, toY];
}

/**
 * An office of 12 by 10 m: two rooms, one behind the other, with a door between them and one to the street.
 * A counter stands on the layer of furniture. `innerDoor` is how far from the left that door is.
 */
export function office(innerDoor = 3000): string {
  return floor(innerDoor, true, []);
}

/** A floor of that office as a building of two storeys, with a stair in the room behind. */
export function storey(isGround: boolean): string {
  const treads = Array.from({ length: 15 }, (_, step): Line => {
    const x = 6000 + 280 * step;
    return ["A-STRS", x, 8600, x, 9800];
  });
  return floor(3000, isGround, treads);
}

function floor(innerDoor: number, hasExit: boolean, treads: Line[]): string {
  const lines = [
    ...(hasExit ? [...level(0, 0, 5000), ...level(0, 5900, 12_000)] : level(0, 0, 12_000)),
    ...level(9800, 0, 12_000),
    ...upright(0, 200, 9800),
    ...upright(11_800, 200, 9800),
    ...level(5000, 200, innerDoor),
    ...level(5000, innerDoor + 900, 11_800),
    ...rectangle("A-FURN", 7000, 2000, 10_000, 2400),
    ...treads,
  ];
  return [
    ...[0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, "AC1015", 9, "$INSUNITS", 70, 4, 0, "ENDSEC"],
    ...[0, "SECTION", 2, "ENTITIES", ...lines.flatMap(line)],
    ...(hasExit ? door(5000, 200) : []),
    ...door(innerDoor, 5200),
    ...[0, "ENDSEC", 0, "EOF", ""],
  ].join("\n");
}
