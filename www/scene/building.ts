/** The building's slabs, walls, windows, stairs, doors and exits. */

import { Group, type ShaderMaterial } from "three";

import type { Closed, Flight, Model, Spot, Storey } from "../engine/scene";
import type { Palette } from "../generated/types";
import { material, mix, type Shared, type Tint, tint } from "./materials";
import { empty, laid, Solids } from "./solids";

/** These are in the model's unit, which is a metre for people. */
export const SLAB = 0.2;
/** However low the walls are cut, so much stays. */
const KERB = 0.08;
const DOOR = 2.1;
const SILL = 0.9;
const BALUSTRADE = 0.95;
const GLASS = "#7cc4ea";

export class Building extends Group {
  private readonly fabric = new Group();
  /** What changes when something is shut. */
  private readonly fittings = new Group();
  private readonly solid: ShaderMaterial;
  private readonly seeThrough: ShaderMaterial;

  constructor(
    shared: Shared,
    private readonly floors: ShaderMaterial,
  ) {
    super();
    this.solid = material("solid", shared);
    this.seeThrough = material("solid", shared, {}, true);
    this.add(this.fabric, this.fittings);
  }

  build({ storeys, fabrics, unit }: Model, palette: Palette, isDark: boolean): void {
    const [tops, solids, glass] = [new Solids(), new Solids(), new Solids()];
    const [edge, mass, ground] = [tint(palette.wall), tint(palette.solid), tint(palette.floor)];
    const face = isDark ? mix(mass, edge, 0.35) : mix(mass, ground, 0.8);
    const [foot, top] = [mix(face, mass, 0.55), mix(edge, mass, isDark ? 0.1 : 0.4)];
    const pane = tint(GLASS, 0.3);
    storeys.forEach((storey, floor) => {
      const { slab = [], walls = [], windows = [] } = fabrics[floor] ?? {};
      const rise = storey.height - (SLAB + KERB) * unit;
      for (const outline of slab) {
        const upper = laid(outline, storey);
        tops.face(upper, ground);
        solids.prism(laid(outline, storey, -SLAB * unit), upper, {
          base: face,
          sides: [mass, mass],
        });
      }
      for (const outline of walls) {
        const upper = laid(outline, storey, KERB * unit, rise);
        solids.prism(laid(outline, storey), upper, { top, sides: [foot, face] });
      }
      for (const outline of windows) {
        const sill = laid(outline, storey, KERB * unit, SILL * unit);
        solids.prism(laid(outline, storey), sill, { top: face, sides: [foot, face] });
        glass.prism(sill, laid(outline, storey, KERB * unit, rise), {
          top: pane,
          sides: [pane, pane],
        });
      }
    });
    empty(this.fabric);
    this.fabric.add(tops.mesh(this.floors), solids.mesh(this.solid), glass.mesh(this.seeThrough));
  }

  fit({ storeys, regions, flights, cars, unit }: Model, palette: Palette, closed: Closed[]): void {
    const [solids, glass] = [new Solids(), new Solids()];
    const closure = (kind: Closed["kind"], position: number) =>
      closed.find((own) => own.kind === kind && own.position === position);
    for (const { kind, position, floor, outlines } of regions) {
      const [storey, shut] = [storeys[floor], closure(kind, position)];
      if (!storey || (kind === "door" && !shut)) continue;
      const open = palette.exits[position % palette.exits.length] ?? palette.closed;
      const colour = shut ? (shut.is_full ? palette.closed : palette.fault) : open;
      for (const outline of outlines) {
        const [lower, own] = [laid(outline, storey), tint(colour)];
        if (shut && !shut.is_full) {
          const upper = laid(outline, storey, 2 * KERB * unit, leaf(storey, unit));
          solids.prism(lower, upper, { top: own, sides: [own, own] });
        } else {
          const glow = laid(outline, storey, DOOR * unit);
          glass.prism(lower, glow, { sides: [tint(colour, 0.5), tint(colour, 0)] });
        }
      }
    }
    for (const flight of flights) {
      const usual = flight.kind === "escalator" ? palette.closed : palette.stair;
      const colour = tint(closure("stair", flight.stair) ? palette.fault : usual);
      addFlight(
        flight,
        flight.kind === "queue" ? glass : solids,
        colour,
        tint(palette.floor),
        unit,
      );
      if (flight.kind === "escalator") addBalustrades(flight, glass, unit);
    }
    for (const { lift, ring, stops } of cars) {
      const shaft = tint(closure("lift", lift) ? palette.fault : palette.lift, 0.1);
      const [ends, around] = [
        stops.map(([x, y, z, level]): Spot[] => ring.map(([dx, dy]) => [x + dx, y + dy, z, level])),
        { sides: [shaft, shaft] as [Tint, Tint] },
      ];
      ends.slice(1).forEach((upper, at) => glass.prism([ends[at] ?? []], [upper], around));
    }
    empty(this.fittings);
    this.fittings.add(solids.mesh(this.solid), glass.mesh(this.seeThrough));
  }
}

/** A shut door fills its wall, however high that is cut. */
function leaf({ height }: Storey, unit: number): number {
  return height - (SLAB + 2 * KERB) * unit;
}

/** A queue stair's shape is a guess, so it is drawn as a ghost. */
function addFlight(
  { kind, treads }: Flight,
  solids: Solids,
  colour: Tint,
  floor: Tint,
  unit: number,
): void {
  const shade = (paleness: number): Tint => {
    const [red, green, blue] = mix(colour, floor, paleness);
    return [red, green, blue, kind === "queue" ? 0.45 : 1];
  };
  const [top, side] = [shade(0.6), shade(0.25)];
  treads.forEach((tread, at) => {
    // Each reaches down to the one before, also when the floors are pulled apart.
    const [[, , z = 0, level = 0] = [], other = []] = [
      tread[0],
      (treads[at - 1] ?? treads[1])?.[0],
    ];
    const [riser, levels] =
      kind === "ramp"
        ? [0, 0]
        : [Math.abs(z - (other[2] ?? z)), Math.abs(level - (other[3] ?? level))];
    const under = tread.map((own): Spot => [
      own[0],
      own[1],
      own[2] - riser - (SLAB / 2) * unit,
      own[3] - levels,
    ]);
    solids.prism([under], [tread], { top, base: side, sides: [side, side] });
  });
}

/** A pane of glass along each side of each tread. */
function addBalustrades({ treads }: Flight, glass: Solids, unit: number): void {
  const middle = (tread: Spot[] = []) =>
    [0, 1].map((axis) => tread.reduce((sum, own) => sum + (own[axis] ?? 0), 0) / tread.length);
  const pane = tint(GLASS, 0.2);
  treads.forEach((tread, at) => {
    const [[fromX = 0, fromY = 0], [toX = 0, toY = 0]] = [
      middle(treads[at - 1] ?? tread),
      middle(treads[at + 1] ?? tread),
    ];
    tread.forEach((from, corner) => {
      const to = tread[(corner + 1) % tread.length] ?? from;
      const [dx, dy, wayX, wayY] = [to[0] - from[0], to[1] - from[1], toX - fromX, toY - fromY];
      if (Math.abs(dx * wayX + dy * wayY) <= Math.abs(dx * wayY - dy * wayX)) return;
      const rail = [from, to].map(([x, y, z, level]): Spot => [x, y, z + BALUSTRADE * unit, level]);
      glass.prism([[from, to]], [rail], { sides: [pane, pane] });
    });
  });
}
