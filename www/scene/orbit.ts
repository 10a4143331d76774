/** The camera, and how the mouse, fingers and keys move it. */

import { MathUtils, PerspectiveCamera, Vector3 } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

import { following } from "../state/analysis/selection";
import { isEmbedded } from "../state/layout";
import { clamp } from "../state/view/panes";
import { type Eye, eye, type SceneCamera } from "../state/view/scene";
import { SEE_THROUGH } from "./solids";

/** These are in degrees. */
const FIELD_OF_VIEW = 32;
const [USUAL_DOWN, LOWEST] = [56, 89];
const USUAL_AROUND = [-24, -66];
const ARROW = 10;
/** The second of those is taken only if it shows the building this much larger. */
const WORTH_TURNING = 1.25;
/** The share of the view's width and height that a fitted building takes. */
const FILL = [0.9, 0.8] as const;
/** Distances in the model's unit. */
const [NEAREST, CLOSE] = [2, 20];
/** The furthest, in fitted distances. From the second on the camera stays put, since all is in view. */
const [FURTHEST, FOLLOWS_WITHIN] = [4, 0.8];
/** The share of the way to a person's height that the camera goes in a frame, so that steps do not shake it. */
const RISING = 0.25;
/** The share of the distance that an arrow with Shift moves the view. */
const SLIDE = 0.04;

export class Orbit implements SceneCamera {
  readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  /** The share of the view's width that is left free for the floors' names. */
  forNames = 0;
  private readonly controls: OrbitControls;
  private fitted: Eye = [0, USUAL_DOWN, 1, 0, 0, 0];
  private unit = 1;
  /** The radius of a ball that holds all there is to see, and its middle. */
  private all = { radius: 1, middle: new Vector3() };

  constructor(
    private readonly canvas: HTMLCanvasElement,
    signal: AbortSignal,
  ) {
    this.camera.up.set(0, 0, 1);
    this.camera.layers.enable(SEE_THROUGH);
    // The page round a frame must go on scrolling.
    const passOn = (event: WheelEvent) => {
      if (isEmbedded && !event.ctrlKey) event.stopImmediatePropagation();
    };
    canvas.addEventListener("wheel", passOn, { signal, passive: true });
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.maxPolarAngle = MathUtils.degToRad(LOWEST);
    this.controls.addEventListener("change", () => this.readControls());
    signal.addEventListener("abort", () => this.controls.dispose());
  }

  get eye(): Eye {
    const [around, down, distance, ...target] = eye.peek() ?? this.fitted;
    const { minDistance, maxDistance } = this.controls;
    return [
      around,
      clamp(down, 0.01, LOWEST),
      clamp(distance, minDistance, maxDistance),
      ...target,
    ];
  }

  /** Whether the camera is near enough to go along with a person. */
  get isClose(): boolean {
    return this.eye[2] < FOLLOWS_WITHIN * this.fitted[2];
  }

  /** Chooses the side that a fitted building is seen from. `grain` is the angle of its walls, rad. */
  face(points: Vector3[], grain: number): void {
    const [usual, turned] = USUAL_AROUND.map((around) =>
      this.fitting(points, around + MathUtils.radToDeg(grain), USUAL_DOWN),
    ) as [Eye, Eye];
    this.fitted = usual[2] > WORTH_TURNING * turned[2] ? turned : usual;
  }

  /** Finds the view that shows all `points`. With `keepsUp`, the user's own view grows and rises as that does. */
  frame(points: Vector3[], unit: number, keepsUp: boolean): void {
    const before = this.fitted;
    this.fitted = this.fitting(points, before[0], USUAL_DOWN);
    const middle = new Vector3().fromArray(this.fitted, 3);
    this.all = { middle, radius: Math.max(...points.map((point) => point.distanceTo(middle))) };
    this.unit = unit;
    this.controls.minDistance = NEAREST * unit;
    this.controls.maxDistance = Math.max(FURTHEST * this.fitted[2], CLOSE * unit);
    const own = eye.peek();
    if (!own || !keepsUp) return;
    const [around, down, distance, x, y, z] = own;
    const [from, to] = [before, this.fitted];
    eye.value = [around, down, (distance * to[2]) / from[2], x, y, z + to[5] - from[5]];
  }

  /** Moves the view along with a point. */
  follow({ x, y, z }: Vector3): void {
    const [around, down, distance, ...target] = this.eye;
    const rise = z - target[2];
    const height = Math.abs(rise) < 0.01 * this.unit ? z : target[2] + RISING * rise;
    if (x !== target[0] || y !== target[1] || height !== target[2])
      eye.value = [around, down, distance, x, y, height];
  }

  /** Puts the camera where the eye is. */
  aim(): void {
    const [{ camera, controls, all }, [around, down, distance, ...target]] = [this, this.eye];
    controls.target.fromArray(target);
    controls.zoomToCursor = !following.peek();
    camera.position.copy(controls.target).addScaledVector(axes(around, down).back, distance);
    camera.lookAt(controls.target);
    camera.near = distance / 50;
    camera.far = camera.position.distanceTo(all.middle) + 4 * all.radius;
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
  }

  hasFocus = (): boolean => document.activeElement === this.canvas;

  orbit = (right: number, downwards: number): void => {
    const [around, down, ...rest] = this.eye;
    eye.value = [(around + right * ARROW) % 360, down + downwards * ARROW, ...rest];
  };

  slide(right: number, downwards: number): void {
    const [around, down, distance, ...target] = this.eye;
    const { across, up } = axes(around, down);
    const by = across.multiplyScalar(right).addScaledVector(up, -downwards);
    const { x, y, z } = new Vector3(...target).addScaledVector(by, SLIDE * distance);
    following.value = false;
    eye.value = [around, down, distance, x, y, z];
  }

  zoom = (factor: number): void => {
    const [around, down, distance, ...target] = this.eye;
    eye.value = [around, down, distance / factor, ...target];
  };

  fit = (): void => void (eye.value = null);

  turn = (): void => this.orbit(-90 / ARROW, 0);

  closeIn = (): void => this.zoom(this.eye[2] / Math.min(CLOSE * this.unit, 0.6 * this.fitted[2]));

  private readControls(): void {
    const { controls, camera } = this;
    const moved = controls.target.distanceTo(new Vector3().fromArray(this.eye, 3));
    if (moved > 1e-3 * this.eye[2]) following.value = false;
    const angles = [controls.getAzimuthalAngle(), controls.getPolarAngle()];
    const [around = 0, down = 0] = angles.map(MathUtils.radToDeg);
    eye.value = [
      around,
      down,
      camera.position.distanceTo(controls.target),
      ...controls.target.toArray(),
    ];
  }

  private fitting(points: Vector3[], around: number, down: number): Eye {
    const { back, across, up } = axes(around, down);
    const slope = Math.tan(MathUtils.degToRad(FIELD_OF_VIEW / 2));
    const most = (of: (point: Vector3) => number) => Math.max(...points.map(of));
    // Each pair of the view's opposite sides is pushed in until both touch the building.
    const pressed = (axis: Vector3, opening: number, opposite = opening) => {
      const one = most((point) => point.dot(axis) + opening * point.dot(back));
      const other = most((point) => opposite * point.dot(back) - point.dot(axis));
      const off = (one + other) / (opening + opposite);
      return { middle: one - opening * off, off };
    };
    const half = slope * this.camera.aspect;
    const wide = pressed(across, FILL[0] * half, Math.min(FILL[0], 1 - 2 * this.forNames) * half);
    const high = pressed(up, FILL[1] * slope);
    const depth = (most((point) => point.dot(back)) - most((point) => -point.dot(back))) / 2;
    const target = across.multiplyScalar(wide.middle).addScaledVector(up, high.middle);
    const { x, y, z } = target.addScaledVector(back, depth);
    return [around, down, Math.max(wide.off, high.off) - depth, x, y, z];
  }
}

/** The unit directions towards the camera, and to the right and the top of its picture. */
function axes(around: number, down: number): Record<"back" | "across" | "up", Vector3> {
  const [turn, tilt] = [MathUtils.degToRad(around), MathUtils.degToRad(down)];
  const across = new Vector3(Math.cos(turn), Math.sin(turn), 0);
  const back = new Vector3(across.y * Math.sin(tilt), -across.x * Math.sin(tilt), Math.cos(tilt));
  return { back, across, up: back.clone().cross(across) };
}
