/** The 3D view. */

import "../styles/scene.css";

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

import { following, selected } from "../state/analysis/selection";
import { notice } from "../state/notices";
import { canvases } from "../state/recovery";
import type { Point } from "../state/view/camera";
import { sceneCamera, sceneMode } from "../state/view/scene";
import { dropFocus } from "../widgets/CommandButton";
import { SceneControls } from "./SceneControls";
import { SceneLabels } from "./SceneLabels";
import { startViewer, type Viewer } from "./viewer";

/** A press that moves no further than this is a click, in CSS pixels. */
const CLICK_TRAVEL = 5;
const ARROWS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

// On a first visit this script may come before the service worker, which must see it to keep it for use offline.
if ("serviceWorker" in navigator && !navigator.serviceWorker.controller)
  navigator.serviceWorker.addEventListener(
    "controllerchange",
    () => void fetch(import.meta.url).catch(() => undefined),
    { once: true },
  );

export function SceneView(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => (canvas.current ? connect(canvas.current) : undefined), []);
  return (
    <>
      <canvas
        ref={canvas}
        tabIndex={0}
        role="img"
        aria-label="The building in three dimensions, with the crowd moving in it"
        aria-describedby="orbiting"
        onMouseDown={dropFocus}
      />
      <div class="crosshair">
        <small id="orbiting" class="floating">
          Arrows go round the building, and with Shift move it. Enter selects the person at the
          cross.
        </small>
      </div>
      <SceneLabels />
      <SceneControls />
    </>
  );
}

function connect(canvas: HTMLCanvasElement): (() => void) | undefined {
  const ending = new AbortController();
  const { signal } = ending;
  const giveUp = (title: string, remedy: string) => {
    sceneMode.value = null;
    notice.value = {
      tone: "error",
      title,
      message: `${remedy} The plan and the run are not affected.`,
    };
  };
  const viewer = startViewer(canvas, signal);
  if (!viewer) {
    giveUp(
      "The 3D view needs WebGL 2",
      "This browser does not offer it. Switch on its graphics acceleration, or try another browser.",
    );
    return undefined;
  }
  const onLoss = () =>
    giveUp("The 3D view lost its graphics", "The browser took them away. Press 3D to try again.");
  canvas.addEventListener("webglcontextlost", onLoss, { signal });
  listenForPointing(canvas, viewer, signal);
  sceneCamera.value = viewer.orbit;
  // An engine that has been started again gets a new canvas for the plan, and knows nothing of this view.
  const stopConnecting = canvases.subscribe(() => {
    viewer
      .connect()
      .catch(() => giveUp("The 3D view did not load", "Check the connection, and press 3D again."));
  });
  return () => {
    stopConnecting();
    sceneCamera.value = null;
    ending.abort();
  };
}

function listenForPointing(canvas: HTMLCanvasElement, viewer: Viewer, signal: AbortSignal): void {
  const select = (at: Point) => {
    selected.value = viewer.personAt(at);
    following.value = selected.value !== null;
  };
  let press: Point | null = null;
  const onPress = ({ offsetX: x, offsetY: y, isPrimary, button }: PointerEvent) =>
    (press = isPrimary && button === 0 ? { x, y } : null);
  const onMove = ({ offsetX: x, offsetY: y }: PointerEvent) => {
    if (press && Math.hypot(x - press.x, y - press.y) > CLICK_TRAVEL) press = null;
  };
  const onRelease = () => {
    if (press) select(press);
    press = null;
  };
  const onKey = (event: KeyboardEvent) => {
    if (event.key === "Enter") select({ x: canvas.clientWidth / 2, y: canvas.clientHeight / 2 });
    const arrow = event.shiftKey && ARROWS[event.key];
    if (!arrow) return;
    event.stopPropagation();
    viewer.orbit.slide(...arrow);
  };
  canvas.addEventListener("pointerdown", onPress, { signal });
  canvas.addEventListener("pointermove", onMove, { signal });
  canvas.addEventListener("pointerup", onRelease, { signal });
  canvas.addEventListener("keydown", onKey, { signal });
}
