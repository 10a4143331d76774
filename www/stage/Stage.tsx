/** The plan and its crowd, with what floats over them. */

import { effect } from "@preact/signals";
import { transfer } from "comlink";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

import { MeasureLayer } from "../analysis/MeasureLayer";
import { measuringPen } from "../analysis/measuring";
import { PersonCard } from "../analysis/PersonCard";
import { following, selectAt } from "../analysis/selection";
import { ScalePrompt } from "../editor/ScalePrompt";
import { pen } from "../editor/sketching";
import { SketchLayer } from "../editor/SketchLayer";
import { Toolbar } from "../editor/Toolbar";
import { engine } from "../engine/client";
import { description } from "../state/scenario";
import { camera, type Point, viewport } from "./camera";
import { listenForGestures } from "./gestures";
import { Labels } from "./Labels";
import { Legends } from "./Legends";
import { look } from "./look";
import { LookControls, ZoomControls } from "./ViewControls";

const PENS = [pen, measuringPen];

export function Stage(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => (canvas.current ? connect(canvas.current) : undefined), []);
  const open = description.value;
  return (
    <section class="stage" aria-label="Plan">
      <canvas
        ref={canvas}
        class={PENS.some(({ isDown }) => isDown()) ? "drawing" : ""}
        role="img"
        aria-label="The plan, with the crowd moving on it"
      />
      <MeasureLayer />
      <Labels />
      {open?.editing && <SketchLayer />}
      {open?.editing && <ScalePrompt />}
      {open?.editing ? <Toolbar open={open} /> : <LookControls />}
      <ZoomControls />
      <Legends />
      <PersonCard />
    </section>
  );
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
  const listeners = new AbortController();
  const [onClick, onPan] = [(at: Point) => void selectAt(at), () => (following.value = false)];
  listenForGestures(canvas, { pens: PENS, onClick, onPan }, listeners.signal);
  const stopShowing = effect(() => void engine.show(camera.value, look.value));
  return () => {
    observer.disconnect();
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
