/** What the engine sends the 3D view. It is written in crate/web/src/draw/scene. Lengths are in metres. */

/** x and y as a scenario gives them. */
export type Corner = [x: number, y: number];

/** A point in space. Its level counts the floors below it, and has a fraction on a stair or in a lift. */
export type Spot = [x: number, y: number, elevation: number, level: number];

/** The outer ring, anticlockwise, and then those of the holes, clockwise. */
export type Outline = Corner[][];

export interface Storey {
  elevation: number;
  level: number;
  /** From the floor to the top of its walls. */
  height: number;
  /** Where the bottom of the floor's picture is on the sheet. */
  bottom: number;
}

export interface Flight {
  kind: "stair" | "ramp" | "escalator" | "queue";
  stair: number;
  /** The corners of each tread's top, anticlockwise, from the foot to the head. */
  treads: Spot[][];
}

export interface Car {
  lift: number;
  /** Round the car's middle. */
  ring: Corner[];
  /** The middle at each stop, from the lowest. */
  stops: Spot[];
}

/** All that stays as it is through a run. */
export interface Model {
  /** What stands for a metre: 1, except among ants. */
  unit: number;
  /** One of each for each floor. */
  storeys: Storey[];
  fabrics: { slab: Outline[]; walls: Outline[]; windows: Outline[] }[];
  regions: { kind: "exit" | "door"; position: number; floor: number; outlines: Outline[] }[];
  flights: Flight[];
  cars: Car[];
}

export interface Closed {
  kind: "exit" | "door" | "stair" | "lift";
  position: number;
  is_full: boolean;
}

/** The plan's colours over the whole sheet, transparent where nobody can walk. */
export interface PlanImage {
  size: [width: number, height: number];
  origin: Corner;
  pixel: number;
  /** The rows that have changed. */
  patches: { first_row: number; pixels: Uint8Array }[];
  closed: Closed[];
}

export interface Smoke {
  size: [width: number, height: number];
  pixel: number;
  /** For each pixel of the sheet, the share of the floor that is hidden, out of 255. */
  veils: Uint8Array;
}

export interface SceneFrame {
  /** Each of these three is `null` where the last one still stands. */
  model: Model | null;
  image: PlanImage | null;
  smoke: Smoke | null;
  has_smoke: boolean;
  overlay_top: number | null;
  /** Six numbers for each person: the spot of their feet, their radius and their id. */
  places: Float32Array;
  /**
   * Eight for each: red, green, blue and alpha; the x and y that they face, about 128; 0 if they
   * stand, 1 if they sit and 2 if they lie; and their speed in hundredths of the unit a second.
   */
  looks: Uint8Array;
  /** The middle of each car's floor. */
  cars: Spot[];
  selected: Spot | null;
}

/** What can be handed to the page without a copy. */
export function buffersOf({ places, looks, image, smoke }: SceneFrame): Transferable[] {
  const pictures = image?.patches.map(({ pixels }) => pixels) ?? [];
  const arrays = [places, looks, ...pictures, ...(smoke ? [smoke.veils] : [])];
  return arrays.map(({ buffer }) => buffer as ArrayBuffer);
}
