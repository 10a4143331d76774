/** A picture or a video of the stage, with its labels, its keys and the clock. */

import { effect } from "@preact/signals";

import { engine } from "../engine/client";
import { clock, count } from "../format";
import { appearance } from "../state/view/appearance";
import { seek, speed, SPEEDS, status, untilComplete, when } from "../state/playback";
import { description, headCount } from "../state/scenario";

/** In CSS pixels. */
const CAPTION_HEIGHT = 34;
/** A run is sped up until its video is no longer than this, s. */
const LONGEST_VIDEO = 30;
const LAST_FRAME_MS = 600;
const LABELS = ".zone-label, .exit-label, .exit-label > *, .floor-label > *";
const VIDEO_TYPES = ["video/mp4;codecs=avc1", "video/webm;codecs=vp8", "video/webm", "video/mp4"];

/** `undefined` where the browser cannot record. */
export const videoType =
  "MediaRecorder" in window
    ? VIDEO_TYPES.find((type) => MediaRecorder.isTypeSupported(type))
    : undefined;

export function videoName(stem: string): string {
  return `${stem}.${videoType?.includes("mp4") ? "mp4" : "webm"}`;
}

/** A canvas the size of the stage and its caption, and a function that paints it. */
function easel(): [HTMLCanvasElement, () => void] {
  const stage = document.querySelector(".stage");
  const canvas = document.createElement("canvas");
  const context = canvas.getContext("2d");
  if (!stage || !context) throw new Error("The plan is not showing.");
  const { width, height } = stage.getBoundingClientRect();
  // Video encoders want even sides.
  [canvas.width, canvas.height] = [width, height + CAPTION_HEIGHT].map(
    (side) => 2 * Math.round((side * devicePixelRatio) / 2),
  ) as [number, number];
  const paint = () => {
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const { left, top } = stage.getBoundingClientRect();
    const copyAll = (selector: string) => {
      context.translate(-left, -top);
      stage.querySelectorAll(selector).forEach((element) => copy(context, element));
      context.translate(left, top);
    };
    copyAll(`:scope > canvas, .over-plan :is(${LABELS}, .measures text)`);
    for (const path of stage.querySelectorAll(".measures path")) {
      const [{ fill, stroke }, outline] = [
        getComputedStyle(path),
        new Path2D(path.getAttribute("d") ?? ""),
      ];
      Object.assign(context, { fillStyle: fill, strokeStyle: stroke });
      context.fill(outline);
      context.stroke(outline);
    }
    // The 3D view covers whatever of the plan reaches into it.
    copyAll(".scene, .scene canvas, .scene .labels *, .legends *");
    caption(context, width, height);
  };
  return [canvas, paint];
}

/** Paints a canvas, or an element's background and its own text, where the page has them. */
function copy(context: CanvasRenderingContext2D, element: Element): void {
  const [style, box] = [getComputedStyle(element), element.getBoundingClientRect()];
  if (element instanceof HTMLCanvasElement) {
    if (style.visibility === "visible") {
      // The plan may be moved while its next picture is awaited.
      const { x, y } = (element.parentElement ?? element).getBoundingClientRect();
      context.drawImage(element, x, y, element.offsetWidth, element.offsetHeight);
    }
    return;
  }
  context.fillStyle = style.backgroundColor;
  if (element.matches(".ramp-key i")) {
    const gradient = context.createLinearGradient(box.left, 0, box.right, 0);
    const stops = style.backgroundImage.match(/rgb\([^)]*\)/g) ?? [];
    stops.forEach((stop, at) => gradient.addColorStop(at / (stops.length - 1), stop));
    context.fillStyle = gradient;
  }
  context.beginPath();
  context.roundRect(box.x, box.y, box.width, box.height, parseFloat(style.borderRadius));
  context.fill();
  context.fillStyle = style.color;
  if (element.matches(".scale-bar")) context.fillRect(box.x, box.bottom - 2, box.width, 2);
  const text = [...element.childNodes]
    .map((node) => (node instanceof Text ? node.data : ""))
    .join("");
  Object.assign(context, {
    font: `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`,
    textAlign: "center",
    textBaseline: "middle",
  });
  context.fillText(text, box.x + box.width / 2, box.y + box.height / 2, box.width + 2);
}

function caption(context: CanvasRenderingContext2D, width: number, top: number): void {
  const { palette } = appearance.value;
  const { time, evacuated } = status.value;
  context.fillStyle = palette.floor;
  context.fillRect(0, top, width + 2, CAPTION_HEIGHT + 2);
  Object.assign(context, {
    fillStyle: palette.wall,
    font: `600 14px ${getComputedStyle(document.body).fontFamily}`,
    textBaseline: "middle",
  });
  context.textAlign = "left";
  context.fillText(description.value?.scenario.name ?? "", 12, top + CAPTION_HEIGHT / 2, width / 2);
  context.textAlign = "right";
  context.fillText(
    `${count(evacuated)} of ${count(headCount.value)} out at ${clock(time, 1)}`,
    width - 12,
    top + CAPTION_HEIGHT / 2,
  );
}

export async function picture(): Promise<Blob> {
  const [canvas, paint] = easel();
  paint();
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error("The browser could not make the picture. Try a smaller window.");
  return blob;
}

/** Plays the whole run once, and records it. `signal` abandons that. Once `isEnough`, which reads signals, it ends early. */
export async function video(signal: AbortSignal, isEnough = () => false): Promise<Blob> {
  await untilComplete(signal);
  seek(0);
  await when(() => status.value.time === 0, signal);
  // The 3D view draws a moment in the frame after it has come.
  await new Promise(requestAnimationFrame);
  const [canvas, paint] = easel();
  const recorder = new MediaRecorder(canvas.captureStream(30), {
    mimeType: videoType,
    videoBitsPerSecond: 6e6,
  });
  const recorded = new Promise<Blob>(
    (resolve) => (recorder.ondataavailable = (event) => resolve(event.data)),
  );
  const chosenSpeed = speed.value;
  const stopPainting = effect(paint);
  try {
    recorder.start();
    speed.value =
      SPEEDS.find((candidate) => candidate >= Math.max(1, status.value.reached / LONGEST_VIDEO)) ??
      1;
    await engine.play();
    await when(() => status.value.end !== null || isEnough(), signal);
    // The last frame's labels arrive a moment after it, and a viewer needs a moment to read them.
    await new Promise((resolve) => setTimeout(resolve, LAST_FRAME_MS));
    paint();
    await new Promise(requestAnimationFrame);
  } finally {
    stopPainting();
    recorder.stop();
    speed.value = chosenSpeed;
  }
  return recorded;
}
