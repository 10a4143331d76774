/** Finds who is under the pointer, by drawing the pixels round it with ids for colours. */

import {
  Color,
  type PerspectiveCamera,
  type Scene,
  type WebGLRenderer,
  WebGLRenderTarget,
  Vector2,
} from "three";

import type { Point } from "../state/view/camera";
import type { Shared } from "./materials";
import { SEE_THROUGH } from "./solids";

/** How far beside a person a click may land, in CSS pixels. */
const REACH = 10;
const SIDE = 2 * REACH + 1;

export function personAt(
  { x, y }: Point,
  renderer: WebGLRenderer,
  scene: Scene,
  view: PerspectiveCamera,
  { picking }: Shared,
): number | null {
  const [camera, target] = [view.clone(), new WebGLRenderTarget(SIDE, SIDE)];
  const [size, background] = [renderer.getSize(new Vector2()), renderer.getClearColor(new Color())];
  const pixels = new Uint8Array(4 * SIDE * SIDE);
  camera.setViewOffset(size.x, size.y, x - SIDE / 2, y - SIDE / 2, SIDE, SIDE);
  camera.layers.disable(SEE_THROUGH);
  picking.value = true;
  renderer.setRenderTarget(target);
  renderer.setClearColor(0);
  renderer.render(scene, camera);
  renderer.readRenderTargetPixels(target, 0, 0, SIDE, SIDE, pixels);
  renderer.setRenderTarget(null);
  renderer.setClearColor(background);
  picking.value = false;
  target.dispose();

  const colours = new DataView(pixels.buffer);
  let nearest: { id: number | null; off: number } = { id: null, off: REACH };
  for (let at = 0; at < SIDE * SIDE; at++) {
    const id = (colours.getUint32(4 * at, true) & 0xffffff) - 1;
    const off = Math.hypot((at % SIDE) - REACH, Math.floor(at / SIDE) - REACH);
    if (id >= 0 && off <= nearest.off) nearest = { id, off };
  }
  return nearest.id;
}
