/** The shaders, and the settings that they all share. */

import { DoubleSide, type IUniform, ShaderMaterial, Vector3, Vector4 } from "three";

import common from "./shaders/common.glsl?raw";
import floor from "./shaders/floor.frag?raw";
import ground from "./shaders/ground.frag?raw";
import personFragment from "./shaders/person.frag?raw";
import personVertex from "./shaders/person.vert?raw";
import smoke from "./shaders/smoke.frag?raw";
import solid from "./shaders/solid.frag?raw";
import solidVertex from "./shaders/solid.vert?raw";

const FRAGMENTS = { solid, floor, smoke, ground, person: personFragment };

/** Red, green, blue and opacity, each from 0 to 1. They are shown as they are, like the plan's. */
export type Tint = [number, number, number, number];

export function tint(hex: string, opacity = 1): Tint {
  const channel = (at: number) => parseInt(hex.slice(at, at + 2), 16) / 255;
  return [channel(1), channel(3), channel(5), opacity];
}

export function mix(from: Tint, to: Tint, share: number): Tint {
  return from.map((own, at) => own + ((to[at] ?? own) - own) * share) as Tint;
}

/** The shaders say what each means. */
export class Shared {
  readonly unit = { value: 1 };
  readonly apart = { value: 0 };
  readonly topLevel = { value: 0 };
  readonly front = { value: new Vector3() };
  readonly picking = { value: false };
  readonly wallShare = { value: 1 };
  readonly cutColour = { value: new Vector3() };
  readonly shift = { value: new Vector4(0, 0, 0, 0) };
  readonly stretch = { value: 1 };
}

export function material(
  kind: keyof typeof FRAGMENTS,
  shared: Shared,
  own: Record<string, IUniform> = {},
  isSeeThrough = false,
): ShaderMaterial {
  return new ShaderMaterial({
    vertexShader: common + (kind === "person" ? personVertex : solidVertex),
    fragmentShader: common + FRAGMENTS[kind],
    uniforms: Object.assign({}, shared, own),
    transparent: isSeeThrough,
    depthWrite: !isSeeThrough,
    ...(kind !== "person" && { side: DoubleSide, forceSinglePass: true }),
  });
}
