/** The plan and its crowd, with what floats over them, and the 3D view beside them. */

import { effect } from "@preact/signals";
import { transfer } from "comlink";
import type { FunctionComponent, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

import { DiagnosisMarks } from "../analysis/DiagnosisMarks";
import { MeasureLayer } from "../analysis/MeasureLayer";
import { PlaceMark } from "../analysis/PlaceMark";
import { measuringPen } from "../state/analysis/measuring";
import { PersonCard } from "../analysis/PersonCard";
import { following, selectAt } from "../state/analysis/selection";
import { clickInEditor, slidingPen } from "../state/editor/openings";
import { hovered, openingUnder } from "../state/editor/picking";
import { tool } from "../state/editor/tools";
import { pen } from "../state/editor/sketching";
import { engine } from "../engine/client";
import { description, editing } from "../state/scenario";
import { camera, type Point, viewport } from "../state/view/camera";
import { floorCount, shownBounds, shownFloor } from "../state/view/floors";
import { boxOnStage } from "../state/view/labelLayout";
import { paintedCamera, summary } from "../state/playback";
import { drawnCamera, pictureTransform } from "../state/view/drawn";
import { toggleAt } from "../state/analysis/events";
import { listenForGestures } from "../state/view/gestures";
import { isPlanShown, isSceneShown, sceneMode, stageWidth } from "../state/view/scene";
import { isDiagnosisShown } from "../state/view/spotlight";
import { canvases } from "../state/recovery";
import { dropFocus } from "../widgets/CommandButton";
import { lazily } from "../widgets/lazily";
import { labelledExit, Labels } from "./Labels";
import { Legends } from "./Legends";
import { appearance } from "../state/view/appearance";
import { AppearanceControls, ZoomControls } from "./ViewControls";

const EditorLayers = lazily(
  "The editor",
  async () => (await import("../editor/EditorLayers")).EditorLayers,
);

let SceneView: FunctionComponent | undefined;

/** The other lazy parts are fetched ahead of their use. This one is large, so it waits to be asked for. */
function Scene(): JSX.Element {
  SceneView ??= lazily(
    "The 3D view",
    async () => (await import("../scene/SceneView")).SceneView,
    () => (sceneMode.value = null),
  );
  return (
    <div class="scene">
      <SceneView />
    </div>
  );
}

const PENS = [pen, measuringPen, slidingPen];
/** Round a floor that is shown alone, and beyond any plan, m. */
const [FLOOR_MARGIN, FAR] = [2.4, 3000];

export function Stage(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => (canvas.current ? connect(canvas.current) : undefined), [canvases.value]);
  const open = description.value;
  const views = isSceneShown.value ? (isPlanShown.value ? "both" : "scene") : "plan";
  return (
    <section class="stage" data-views={views} aria-label="Plan">
      <canvas
        key={canvases.value}
        ref={canvas}
        tabIndex={0}
        aria-describedby="pointing"
        onMouseDown={dropFocus}
        class={
          PENS.some(({ isDown }) => isDown()) ? "drawing" : hovered.value ? "over-opening" : ""
        }
        onPointerMove={hover}
        onPointerLeave={() => (hovered.value = null)}
        style={{ clipPath: clipToFloor(), transform: pictureTransform.value }}
        role="img"
        aria-label="The plan, with the crowd moving on it"
      />
      <div class="crosshair">
        <small id="pointing" class="floating">
          Arrows move the plan, and finely with Shift. Enter clicks at the cross, or starts and ends
          a stroke.
        </small>
      </div>
      {isSceneShown.value && <Scene />}
      <div class="over-plan">
        {isPlanShown.value && <PlanMarks />}
        {open?.editing ? <EditorLayers open={open} /> : <AppearanceControls />}
        {isPlanShown.value && <ZoomControls />}
        <Legends />
        <PersonCard />
      </div>
    </section>
  );
}

function PlanMarks(): JSX.Element {
  return (
    <>
      <MeasureLayer />
      <Labels />
      {isDiagnosisShown.value && summary.value?.diagnosis && drawnCamera.value && (
        <DiagnosisMarks diagnosis={summary.value.diagnosis} camera={drawnCamera.value} />
      )}
      {!editing.value && <PlaceMark />}
    </>
  );
}

function hover({ offsetX: x, offsetY: y, buttons }: PointerEvent): void {
  const isPointing = buttons === 0 && (tool.value === "select" || tool.value === "measure");
  hovered.value = (isPointing ? openingUnder({ x, y }) : null) ?? null;
}

/** Hides the other floors, which lie above and below. */
function clipToFloor(): string {
  const [drawn, [, top, , bottom]] = [paintedCamera.value, shownBounds.value];
  if (!drawn || shownFloor.value === null || floorCount.value === 1) return "none";
  const { x, y, width, height } = boxOnStage(drawn, [
    -FAR,
    top - FLOOR_MARGIN,
    FAR,
    bottom + FLOOR_MARGIN,
  ]);
  return `xywh(${x - width / 2}px ${y - height / 2}px ${width}px ${height}px)`;
}

/** Hands the canvas to the engine, and keeps it told of what to show. */
function connect(canvas: HTMLCanvasElement): () => void {
  const offscreen = canvas.transferControlToOffscreen();
  void engine.attach(transfer(offscreen, [offscreen]));

  const observer = new ResizeObserver((entries) => entries.forEach(measure));
  try {
    observer.observe(canvas, { box: "device-pixel-content-box" });
  } catch {
    // Safari knows only CSS pixels.
    observer.observe(canvas);
  }
  const ofStage = new ResizeObserver(([stage]) => {
    if (stage?.contentRect.width) stageWidth.value = stage.contentRect.width;
  });
  ofStage.observe(canvas.parentElement ?? canvas);
  const listeners = new AbortController();
  const [onClick, onPan] = [
    (at: Point) =>
      editing.value
        ? clickInEditor(at)
        : void toggleAt(at, labelledExit(at)).then((wasHit) => (wasHit ? undefined : selectAt(at))),
    () => (following.value = false),
  ];
  listenForGestures(canvas, { pens: PENS, onClick, onPan }, listeners.signal);
  const stopShowing = effect(
    () => void engine.show(camera.value, appearance.value, isPlanShown.value),
  );
  return () => {
    observer.disconnect();
    ofStage.disconnect();
    listeners.abort();
    stopShowing();
  };
}

function measure(entry: ResizeObserverEntry): void {
  const { width, height } = entry.contentRect;
  if (width === 0 || height === 0) return;
  const exact = (entry.devicePixelContentBoxSize as readonly ResizeObserverSize[] | undefined)?.[0];
  // The exact size avoids blur from rounding, but ignores an emulated density.
  const pixels = (css: number, device = 0) =>
    Math.abs(device - css * devicePixelRatio) < 2 ? device : Math.round(css * devicePixelRatio);
  viewport.value = {
    width,
    height,
    deviceWidth: pixels(width, exact?.inlineSize),
    deviceHeight: pixels(height, exact?.blockSize),
  };
}
