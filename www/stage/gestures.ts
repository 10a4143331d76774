/** Pans and zooms the stage by mouse, trackpad or touch. */

import { move, type Point } from "./camera";

const WHEEL_PIXELS_A_DOUBLING = 380;
/** A trackpad pinch arrives as a wheel with Ctrl held, in much smaller amounts. */
const PINCH_PIXELS_A_DOUBLING = 70;
const PIXELS_A_LINE = 33;

export function listenForGestures(surface: HTMLElement, signal: AbortSignal): void {
  const pointers = new Map<number, Point>();
  const placeOf = (event: MouseEvent): Point => {
    const box = surface.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  };
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
  ) => surface.addEventListener(type, listener, { signal, passive: false });

  on("pointerdown", (event) => {
    if (event.button > 1) return;
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
  });
  on("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip(pointers);
    pointers.set(event.pointerId, placeOf(event));
    const after = grip(pointers);
    move(before, after, before.spread > 0 ? after.spread / before.spread : 1);
  });
  on("lostpointercapture", (event) => pointers.delete(event.pointerId));
  on("wheel", (event) => {
    event.preventDefault();
    const pixels =
      event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_A_LINE);
    const doublings = -pixels / (event.ctrlKey ? PINCH_PIXELS_A_DOUBLING : WHEEL_PIXELS_A_DOUBLING);
    move(placeOf(event), placeOf(event), 2 ** Math.max(-1, Math.min(1, doublings)));
  });
  on("dblclick", (event) => move(placeOf(event), placeOf(event), 2));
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
