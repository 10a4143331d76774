/** Draws the world on a canvas whenever the run, the camera or a setting has changed. */

import { effect, signal } from "@preact/signals";
import { MathUtils, Vector3, WebGLRenderer } from "three";

import { engine, onEngineEvent } from "../engine/client";
import type { Spot } from "../engine/scene";
import type { Frame } from "../engine/worker";
import { following } from "../state/analysis/selection";
import { description } from "../state/scenario";
import type { Point } from "../state/view/camera";
import { apart, type Eye, eye, frontCut, topFloor, walls } from "../state/view/scene";
import { dark, palette } from "../theme";
import { type Anchors, anchorsOf } from "./anchors";
import { Orbit } from "./orbit";
import { personAt } from "./picking";
import { World } from "./world";

/** Beyond these, a picture gains little and costs much. */
const [LONGEST_TEXTURE, DENSEST] = [8192, 2];
/** The camera looks at this height of someone whom it follows, in the model's unit. */
const CHEST = 1.2;
/** The room for the floors' names, in CSS pixels. */
const NAMES = 125;

export const anchors = signal<Anchors | null>(null);

let current: Viewer | undefined;
onEngineEvent((event) => {
  if ("frame" in event) current?.take(event.frame);
});

/** `undefined` if the browser has no WebGL 2. It lasts until `signal` ends it. */
export function startViewer(canvas: HTMLCanvasElement, signal: AbortSignal): Viewer | undefined {
  // Pictures and videos copy the canvas at any moment.
  const context = canvas.getContext("webgl2", { alpha: false, preserveDrawingBuffer: true });
  current = context ? new Viewer(new WebGLRenderer({ canvas, context }), signal) : undefined;
  return current;
}

export class Viewer {
  readonly orbit: Orbit;
  private readonly world = new World();
  private size = { width: 0, height: 0 };
  private angles: [number, number] = [0, 0];
  private person: Spot | null = null;
  private isDue = false;
  /** What the fitted view and the anchors were last worked out for. */
  private framedFor = { shape: "", sliders: "" };
  private anchoredFor = "";
  private models = 0;
  private lastEye: Eye | null = null;

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly signal: AbortSignal,
  ) {
    const canvas = renderer.domElement;
    renderer.sortObjects = false;
    this.orbit = new Orbit(canvas, signal);
    const observer = new ResizeObserver(() => this.resize());
    observer.observe(canvas);
    const stopWatching = effect(() => {
      renderer.setClearColor(palette.value.background);
      [eye, apart, walls, frontCut, topFloor, following].forEach((setting) => setting.value);
      this.requestDraw();
    });
    signal.addEventListener("abort", () => {
      observer.disconnect();
      stopWatching();
      current = undefined;
      anchors.value = null;
      void engine.setScene(null).catch(() => undefined);
      renderer.dispose();
      // That frees all that the graphics card holds, at once.
      if (!renderer.getContext().isContextLost()) renderer.forceContextLoss();
    });
  }

  /** Asks the engine for everything anew. */
  async connect(): Promise<void> {
    await engine.loadWhole();
    const longestSide = Math.min(this.renderer.capabilities.maxTextureSize, LONGEST_TEXTURE);
    if (!this.signal.aborted) await engine.setScene(longestSide);
  }

  take({ scene, status }: Frame): void {
    if (!scene) return;
    const dangers = description.peek()?.scenario.dangers ?? [];
    this.world.take(scene, { palette: palette.peek(), isDark: dark.peek(), dangers }, status.time);
    [this.angles, this.person] = [status.angles, scene.selected];
    if (scene.model) this.models += 1;
    this.requestDraw();
  }

  personAt(point: Point): number | null {
    return personAt(point, this.renderer, this.world.scene, this.orbit.camera, this.world.shared);
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.renderer.domElement;
    if (width === 0 || height === 0) return;
    this.size = { width, height };
    this.renderer.setDrawingBufferSize(width, height, Math.min(devicePixelRatio, DENSEST));
    this.orbit.camera.aspect = width / height;
    // A canvas that has been resized is blank.
    this.draw();
  }

  private requestDraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      if (!this.signal.aborted) this.draw();
    });
  }

  private draw(): void {
    const { world, orbit, size, person } = this;
    if (!world.built || size.width === 0) {
      this.renderer.clear();
      return;
    }
    const { storeys, unit } = world.built.model;
    world.pose(this.angles, apart.value / 100, walls.value / 100);
    const followed = following.value && orbit.isClose ? person : null;
    // A link sets the eye and the sliders together.
    this.frame(followed === null && eye.value === this.lastEye);
    if (followed) orbit.follow(world.place(followed).add(new Vector3(0, 0, CHEST * unit)));
    this.lastEye = eye.value;
    orbit.aim();
    const [around, , distance] = orbit.eye;
    // The floors over someone who is followed would hide them.
    const top = followed ? Math.floor(followed[3]) : storeys[topFloor.value ?? -1]?.level;
    world.cut(top ?? storeys.length, frontCut.value / 100, around);
    const pixel = (2 * Math.tan(MathUtils.degToRad(orbit.camera.fov / 2))) / size.height;
    world.crowd.suit(pixel, distance / unit);
    this.renderer.render(world.scene, orbit.camera);

    const state = [
      this.framedFor.shape,
      apart.value,
      orbit.eye,
      top,
      frontCut.value,
      person,
    ].join();
    if (state !== this.anchoredFor) anchors.value = anchorsOf(world, orbit.camera, size, person);
    this.anchoredFor = state;
  }

  /** Fits the view to what is left of the building. The user's own view keeps up with the sliders. */
  private frame(keepsUp: boolean): void {
    const { world, size, framedFor } = this;
    const shape = [this.models, size.width, size.height, this.angles].join();
    const sliders = [apart.value, topFloor.value].join();
    if (!world.built || (shape === framedFor.shape && sliders === framedFor.sliders)) return;
    const { model, extent } = world.built;
    const top = model.storeys[topFloor.value ?? -1]?.level ?? Infinity;
    const points = model.storeys.flatMap(({ level, height }, floor) => {
      const rim = level <= top ? (extent.rims[floor] ?? []) : [];
      return rim.flatMap((spot) => [world.place(spot), world.place(spot, height)]);
    });
    if (points.length === 0) points.push(new Vector3(), new Vector3().setScalar(model.unit));
    this.orbit.forNames = model.storeys.length > 1 ? Math.min(NAMES / size.width, 0.2) : 0;
    // The side goes by the building at rest, or the view would jump as the ship heels.
    const atRest = extent.rims.flat().map(([x, y, elevation]) => new Vector3(x, y, elevation));
    if (shape !== framedFor.shape && atRest.length > 0) this.orbit.face(atRest, extent.grain);
    this.orbit.frame(points, model.unit, keepsUp && shape === framedFor.shape);
    this.framedFor = { shape, sliders };
  }
}
