/** Pans and zooms the stage by mouse, trackpad or touch, and points on it by those or by keys. */

import { untracked } from "@preact/signals";

import { isEmbedded } from "../layout";
import { camera, move, type Point } from "./camera";

const WHEEL_PIXELS_A_DOUBLING = 380;
/** A trackpad pinch arrives as a wheel with Ctrl held, in much smaller amounts. */
const PINCH_PIXELS_A_DOUBLING = 70;
const PIXELS_A_LINE = 33;
/** A press that moves no further than this is a click, in CSS pixels. */
const CLICK_TRAVEL = 5;
/** With Shift, in CSS pixels. */
const NUDGES: Record<string, Point> = {
  ArrowLeft: { x: 4, y: 0 },
  ArrowRight: { x: -4, y: 0 },
  ArrowUp: { x: 0, y: 4 },
  ArrowDown: { x: 0, y: -4 },
};

/** Takes the drags of one finger, or of the main button, while it is down. */
export interface Pen {
  isDown: () => boolean;
  /** Whether it takes a drag from this point even though it is not down. */
  grabs?: (at: Point, isFinger: boolean) => boolean;
  start: (at: Point) => void;
  drag: (at: Point, constrain: boolean) => void;
  end: () => void;
  cancel: () => void;
}

interface Listeners {
  pens: Pen[];
  onClick: (at: Point) => void;
  onPan: () => void;
}

export function listenForGestures(
  surface: HTMLElement,
  { pens, onClick, onPan }: Listeners,
  signal: AbortSignal,
): void {
  const pointers = new Map<number, Point>();
  let pen: Pen | undefined;
  let travelled = 0;
  const placeOf = (event: MouseEvent): Point => {
    // The surface itself may be moved while its next picture is awaited.
    const box = (surface.parentElement ?? surface).getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  };
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
  ) => surface.addEventListener(type, listener, { signal, passive: false });

  on("pointerdown", (event) => {
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
    pen?.cancel();
    const takes = ({ isDown, grabs }: Pen) =>
      isDown() || grabs?.(placeOf(event), event.pointerType === "touch");
    pen = event.button === 0 && pointers.size === 1 ? pens.find(takes) : undefined;
    pen?.start(placeOf(event));
    travelled = pointers.size === 1 ? 0 : Infinity;
  });
  on("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip(pointers);
    pointers.set(event.pointerId, placeOf(event));
    const after = grip(pointers);
    travelled += Math.hypot(after.x - before.x, after.y - before.y);
    if (pen) pen.drag(after, event.shiftKey);
    else move(before, after, before.spread > 0 ? after.spread / before.spread : 1);
    if (!pen && pointers.size === 1 && travelled > CLICK_TRAVEL) onPan();
  });
  on("pointerup", (event) => {
    if (pen) pen.end();
    else if (event.button === 0 && travelled <= CLICK_TRAVEL) onClick(placeOf(event));
  });
  on("pointercancel", () => pen?.cancel());
  on("contextmenu", (event) => event.preventDefault());
  on("lostpointercapture", (event) => pointers.delete(event.pointerId));
  // The keys point with the middle of the stage, and the arrows move the plan under it.
  const middle = () => ({ x: surface.clientWidth / 2, y: surface.clientHeight / 2 });
  let keyedPen: Pen | undefined;
  on("keydown", (event) => {
    const nudge = event.shiftKey && NUDGES[event.key];
    if (nudge) {
      event.stopPropagation();
      move({ x: 0, y: 0 }, nudge, 1);
    }
    if (event.key === "Escape" || !keyedPen?.isDown()) keyedPen = undefined;
    if (event.key !== "Enter") return;
    keyedPen?.end();
    if (keyedPen) {
      keyedPen = undefined;
      return;
    }
    keyedPen = pens.find(({ isDown }) => isDown());
    if (keyedPen) keyedPen.start(middle());
    else onClick(middle());
  });
  signal.addEventListener(
    "abort",
    camera.subscribe(() => untracked(() => keyedPen?.drag(middle(), false))),
  );
  on("wheel", (event) => {
    // The page round a frame must go on scrolling.
    if (isEmbedded && !event.ctrlKey) return;
    event.preventDefault();
    const pixels =
      event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_A_LINE);
    const doublings = -pixels / (event.ctrlKey ? PINCH_PIXELS_A_DOUBLING : WHEEL_PIXELS_A_DOUBLING);
    move(placeOf(event), placeOf(event), 2 ** Math.max(-1, Math.min(1, doublings)));
  });
  on("dblclick", (event) => {
    if (!pen) move(placeOf(event), placeOf(event), 2);
  });
}

/** The middle of the first two pointers, and how far apart they are. */
function grip(pointers: Map<number, Point>): Point & { spread: number } {
  const [one = { x: 0, y: 0 }, other = one] = pointers.values();
  return {
    x: (one.x + other.x) / 2,
    y: (one.y + other.y) / 2,
    spread: Math.hypot(one.x - other.x, one.y - other.y),
  };
}
