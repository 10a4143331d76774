/** What moves besides people: the lifts' cars, the dangers, and the ring round the selected person. */

import { Group, Mesh, type Material, Vector4 } from "three";

import type { Model, SceneFrame, Spot, Storey } from "../engine/scene";
import type { Danger, Palette } from "../generated/types";
import { material, mix, type Shared, tint } from "./materials";
import { circle, empty, laid, Solids } from "./solids";

const ORIGIN: Storey = { elevation: 0, level: 0, height: 0, bottom: 0 };
/** These are in the model's unit. */
const [CAR_FLOOR, CAR_HEIGHT, DANGER_HEIGHT] = [0.15, 2.2, 2];
const RING = [0.52, 0.38];
/** The share of its shaft that a car takes. */
const CAR_IN_SHAFT = 0.94;

class Prop extends Group {
  private readonly own = { shift: { value: new Vector4() }, stretch: { value: 1 } };

  constructor(shared: Shared, solids: Solids, glass: Solids) {
    super();
    this.add(
      solids.mesh(material("solid", shared, this.own)),
      glass.mesh(material("solid", shared, this.own, true)),
    );
  }

  put(spot: Spot | null | undefined, stretch = 1): void {
    this.visible = Boolean(spot);
    if (spot) this.own.shift.value.fromArray(spot);
    this.own.stretch.value = stretch;
  }
}

export class Props extends Group {
  private cars: Prop[] = [];
  private dangers: Prop[] = [];
  private ring: Prop | undefined;

  constructor(private readonly shared: Shared) {
    super();
  }

  build({ cars, unit }: Model, palette: Palette, dangers: number): void {
    this.traverse((part) => {
      if (part instanceof Mesh) (part.material as Material).dispose();
    });
    empty(this);
    const at = (rings: [number, number][][], up: number) => laid(rings, ORIGIN, up * unit);
    const [frame, pane] = [tint(palette.lift), tint(palette.lift, 0.3)];
    this.cars = cars.map(({ ring }) => {
      const finish = { top: mix(frame, tint(palette.floor), 0.6), base: frame };
      return new Prop(
        this.shared,
        new Solids().prism(at([ring], -CAR_FLOOR), at([ring], 0), {
          ...finish,
          sides: [frame, frame],
        }),
        new Solids().prism(at([ring], 0), at([ring], CAR_HEIGHT), {
          top: pane,
          sides: [pane, pane],
        }),
      );
    });
    const [disc, red] = [[circle(1)], (opacity: number) => tint(palette.fault, opacity)];
    this.dangers = Array.from({ length: dangers }, () => {
      const glass = new Solids().face(at(disc, 0.03), red(0.2));
      glass.prism(at(disc, 0), at(disc, DANGER_HEIGHT), { sides: [red(0.5), red(0)] });
      return new Prop(this.shared, new Solids(), glass);
    });
    const [outer = [], inner = []] = RING.map((radius) => circle(radius * unit));
    const mark = new Solids().face(
      at([outer, inner.reverse()], 0.04),
      tint(palette.highlight, 0.99),
    );
    this.ring = new Prop(this.shared, new Solids(), mark);
    this.add(...this.cars, ...this.dangers, this.ring);
  }

  take({ cars, selected }: SceneFrame, { storeys }: Model, dangers: Danger[], time: number): void {
    this.cars.forEach((car, at) => car.put(cars[at], CAR_IN_SHAFT));
    this.ring?.put(selected);
    dangers.forEach(({ at, floor, radius, growth, start }, position) => {
      const { elevation, level } = storeys[floor] ?? ORIGIN;
      const spot: Spot | null = time >= start ? [...at, elevation, level] : null;
      this.dangers[position]?.put(spot, radius + growth * (time - start));
    });
  }
}
