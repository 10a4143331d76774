/** Everyone, as copies of one shape that the graphics card places. */

import {
  type BufferGeometry,
  DynamicDrawUsage,
  Group,
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBufferAttribute,
  Mesh,
  type ShaderMaterial,
} from "three";

import type { SceneFrame } from "../engine/scene";
import { ants, people, USUAL_RADIUS } from "./figures";
import { material, type Shared } from "./materials";
import { empty } from "./solids";

/** The numbers for each person in a frame's two columns. */
const [PLACE, LOOK] = [6, 8];
/** A shape is used while a metre has at least so many CSS pixels, and the crowd no more triangles than that. */
const LEAST_PIXELS = [12, 4, 0];
const MOST_TRIANGLES = 3_000_000;
/** As on the plan, in CSS pixels. */
const SMALLEST_RADIUS = 1.1;

export class Crowd extends Group {
  private readonly time = { value: 0 };
  private readonly leastRadius = { value: 0 };
  private readonly material: ShaderMaterial;
  private shapes: BufferGeometry[] = [];
  private meshes: Mesh<InstancedBufferGeometry>[] = [];
  private columns: InstancedInterleavedBuffer[] = [];
  private headCount = 0;

  constructor(shared: Shared) {
    super();
    const { time, leastRadius } = this;
    this.material = material("person", shared, {
      time,
      leastRadius,
      usualRadius: { value: USUAL_RADIUS },
    });
  }

  build(isTiny: boolean): void {
    this.shapes = isTiny ? ants() : people();
    this.makeRoom(1);
  }

  take({ places, looks }: SceneFrame, time: number): void {
    this.headCount = places.length / PLACE;
    this.time.value = time;
    if (this.headCount > (this.columns[0]?.count ?? 0))
      this.makeRoom(Math.ceil(1.25 * this.headCount));
    if (this.headCount === 0) return;
    [places, looks].forEach((numbers, at) => {
      const column = this.columns[at]?.set(numbers, 0);
      if (!column) return;
      column.clearUpdateRanges();
      column.addUpdateRange(0, numbers.length);
      column.needsUpdate = true;
    });
  }

  /** `pixel` is what a CSS pixel covers a metre from the camera, and `distance` is in the model's unit. */
  suit(pixel: number, distance: number): void {
    this.leastRadius.value = SMALLEST_RADIUS * pixel;
    const suits = ({ geometry }: Mesh, at: number) =>
      1 / (pixel * distance) >= (LEAST_PIXELS[at] ?? 0) &&
      (this.headCount * (geometry.index?.count ?? 0)) / 3 <= MOST_TRIANGLES;
    const chosen = this.meshes.find(suits) ?? this.meshes.at(-1);
    for (const mesh of this.meshes) {
      mesh.visible = mesh === chosen && this.headCount > 0;
      mesh.geometry.instanceCount = this.headCount;
    }
  }

  private makeRoom(count: number): void {
    const places = new InstancedInterleavedBuffer(new Float32Array(count * PLACE), PLACE);
    const looks = new InstancedInterleavedBuffer(new Uint8Array(count * LOOK), LOOK);
    this.columns = [places.setUsage(DynamicDrawUsage), looks.setUsage(DynamicDrawUsage)];
    this.meshes = this.shapes.map(({ index, attributes }) => {
      const geometry = Object.assign(new InstancedBufferGeometry(), {
        index,
        attributes: { ...attributes },
      });
      geometry
        .setAttribute("spot", new InterleavedBufferAttribute(places, 4, 0))
        .setAttribute("body", new InterleavedBufferAttribute(places, 2, 4))
        .setAttribute("tint", new InterleavedBufferAttribute(looks, 4, 0, true))
        .setAttribute("bearing", new InterleavedBufferAttribute(looks, 4, 4));
      return Object.assign(new Mesh(geometry, this.material), {
        frustumCulled: false,
        matrixAutoUpdate: false,
      });
    });
    empty(this);
    this.add(...this.meshes);
  }
}
