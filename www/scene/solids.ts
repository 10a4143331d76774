/** Gathers many solids into one mesh, so that a frame costs the same however large the building is. */

import {
  BufferAttribute,
  BufferGeometry,
  Float32BufferAttribute,
  Mesh,
  type Object3D,
  type ShaderMaterial,
  ShapeUtils,
  Vector2,
} from "three";

import type { Corner, Outline, Storey } from "../engine/scene";
import type { Tint } from "./materials";

/** What can be seen through lies on this layer, and a click passes through it. */
export const SEE_THROUGH = 1;

/** A spot, the height that whole walls add to it, and the bottom of its floor on the sheet. */
export type Vertex = [
  x: number,
  y: number,
  z: number,
  level: number,
  rise?: number,
  bottom?: number,
];

/** Rings as in an outline. */
type Face = Vertex[][];

export interface Finish {
  /** A lid or a base without a colour is left open. */
  top?: Tint;
  base?: Tint;
  /** At the bottom of the sides, and at their top. */
  sides: [Tint, Tint];
}

/** An outline laid on a floor, `up` metres over it, and with a wall's `rise` more. */
export function laid(outline: Outline, storey: Storey, up = 0, rise = 0): Face {
  const { elevation, level, bottom } = storey;
  return outline.map((ring) => ring.map(([x, y]) => [x, y, elevation + up, level, rise, bottom]));
}

export function circle(radius: number, corners = 48): Corner[] {
  return Array.from({ length: corners }, (_, at) => {
    const angle = (2 * Math.PI * at) / corners;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

export class Solids {
  private readonly positions: number[] = [];
  private readonly storeys: number[] = [];
  private readonly tints: number[] = [];
  private readonly triangles: number[] = [];

  face(rings: Face, colour: Tint, isUnderside = false): this {
    const first = this.positions.length / 3;
    const [outer = [], ...holes] = rings.map((ring) => ring.map(([x, y]) => new Vector2(x, y)));
    const triangles = ShapeUtils.triangulateShape(outer, holes);
    // The triangulation drops a last corner that repeats the first.
    [outer, ...holes].forEach(({ length }, at) =>
      rings[at]?.slice(0, length).forEach((vertex) => this.add(vertex, colour)),
    );
    for (const corners of triangles)
      for (const corner of isUnderside ? corners.reverse() : corners)
        this.triangles.push(first + corner);
    return this;
  }

  /** The solid between two faces whose corners match. */
  prism(lower: Face, upper: Face, { top, base, sides }: Finish): this {
    if (top) this.face(upper, top);
    if (base) this.face(lower, base, true);
    lower.forEach((ring, number) => {
      const first = this.positions.length / 3;
      ring.forEach((vertex, at) => {
        this.add(vertex, sides[0]);
        this.add(upper[number]?.[at] ?? vertex, sides[1]);
        const [own, next] = [first + 2 * at, first + 2 * ((at + 1) % ring.length)];
        this.triangles.push(own, next, next + 1, own, next + 1, own + 1);
      });
    });
    return this;
  }

  mesh(material: ShaderMaterial): Mesh<BufferGeometry, ShaderMaterial> {
    const geometry = new BufferGeometry()
      .setAttribute("position", new Float32BufferAttribute(this.positions, 3))
      .setAttribute("storey", new Float32BufferAttribute(this.storeys, 3))
      .setAttribute("tint", new Float32BufferAttribute(this.tints, 4))
      .setIndex(new BufferAttribute(new Uint32Array(this.triangles), 1));
    const mesh = new Mesh(geometry, material);
    // The shaders move the corners, so their bounds say nothing.
    mesh.frustumCulled = mesh.matrixAutoUpdate = false;
    mesh.visible = this.triangles.length > 0;
    if (material.transparent) mesh.layers.set(SEE_THROUGH);
    return mesh;
  }

  private add([x, y, z, level, rise = 0, bottom = 0]: Vertex, colour: Tint): void {
    this.positions.push(x, y, z);
    this.storeys.push(level, rise, bottom);
    this.tints.push(...colour);
  }
}

/** Takes all meshes out of a group, and frees what the graphics card holds of their shapes. */
export function empty(group: Object3D): void {
  group.traverse((part) => {
    if (part instanceof Mesh) (part as Mesh).geometry.dispose();
  });
  group.clear();
}
