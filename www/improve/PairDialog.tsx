/** Two designs side by side, played to one clock. */

import { type Signal, useSignal } from "@preact/signals";
import { transfer, wrap } from "comlink";
import { Pause, Play } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

import type { PairWorker } from "../engine/pairWorker";
import { clock, count } from "../format";
import type { Camera, Description, Status } from "../generated/types";
import { asRefusal } from "../state/notices";
import { appearance } from "../state/view/appearance";
import type { Bounds } from "../state/view/floors";
import { Dialog } from "../widgets/Dialog";
import { IconButton } from "../widgets/IconButton";
import { Select } from "../widgets/Select";

const SPEEDS = [1, 2, 4, 8, 16, 32];
/** A longer pause between frames, as in a hidden tab, is not caught up on, s. */
const LONGEST_FRAME = 0.2;

interface Design {
  name: string;
  bundle: Uint8Array;
}

interface Controls {
  time: number;
  speed: number;
  floor: number;
  isPlaying: boolean;
}

interface Shown {
  descriptions: Description[];
  statuses: Status[];
  problem?: string;
}

export function PairDialog({
  designs,
  onClose,
}: {
  designs: Design[];
  onClose: () => void;
}): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const controls = useSignal<Controls>({ time: 0, speed: 4, floor: 0, isPlaying: true });
  const shown = useSignal<Shown>({ descriptions: [], statuses: [] });
  useEffect(
    () => play(designs, [...(holder.current?.querySelectorAll("canvas") ?? [])], controls, shown),
    [],
  );
  const { time, speed, floor, isPlaying } = controls.value;
  const { descriptions, statuses, problem } = shown.value;
  const change = (part: Partial<Controls>) => (controls.value = { ...controls.value, ...part });
  const floors = descriptions[0]?.scenario.floors ?? [];
  return (
    <Dialog title="Both designs, with the same people" onClose={onClose}>
      <div class="pair" ref={holder}>
        {designs.map(({ name }, at) => (
          <figure key={name}>
            <figcaption>
              <b>{name}</b> {inWords(statuses[at], descriptions[at])}
            </figcaption>
            <canvas role="img" aria-label={`The crowd in ${name}`} />
          </figure>
        ))}
      </div>
      {problem && (
        <p class="refusal" role="alert">
          {problem}
        </p>
      )}
      <div class="row pair-controls">
        <IconButton
          icon={isPlaying ? Pause : Play}
          label={isPlaying ? "Pause both" : "Play both"}
          onClick={() => change({ isPlaying: !isPlaying, time: haveEnded(statuses) ? 0 : time })}
        />
        <b>{clock(time)}</b>
        <input
          type="range"
          aria-label="Time"
          max={Math.max(1, ...statuses.map(({ reached }) => reached))}
          step={0.1}
          value={time}
          onInput={(event) => change({ time: event.currentTarget.valueAsNumber, isPlaying: false })}
        />
        <Select
          name="Speed"
          options={SPEEDS.map((own) => [own, `${own}×`])}
          chosen={speed}
          choose={(own) => change({ speed: own })}
        />
        {floors.length > 1 && (
          <Select
            name="Floor"
            options={floors.map(({ name }, position) => [position, name])}
            chosen={floor}
            choose={(own) => change({ floor: own })}
          />
        )}
      </div>
    </Dialog>
  );
}

function haveEnded(statuses: Status[]): boolean {
  return statuses.length > 0 && statuses.every(({ end }) => end !== null);
}

function inWords(status?: Status, open?: Description): string {
  if (!status || !open) return "Preparing…";
  const { end, evacuated, assembled, injured, time, result_time } = status;
  const [done, verb] =
    evacuated === 0 && assembled > 0 ? [assembled, "assembled"] : [evacuated, "out"];
  const isDone = (end === "all-out" || end === "assembled") && injured === 0;
  if (isDone) return `All ${verb} in ${clock(result_time ?? time)}`;
  const sofar = `${count(done)} of ${count(open.head_count)} ${verb}`;
  return end === null ? sofar : `${sofar}, and the others left behind`;
}

/** A camera that fits a floor into a canvas. The floors above and below it are clipped away. */
function fit(canvas: HTMLCanvasElement, [left, top, right, bottom]: Bounds): Camera {
  const { clientWidth: width, clientHeight: height } = canvas;
  const scale = Math.min(width / (right - left), height / (bottom - top));
  const [x, y] = [(width - scale * (right - left)) / 2, (height - scale * (bottom - top)) / 2];
  canvas.style.clipPath = `inset(${y}px ${x}px)`;
  const pixels = (css: number) => Math.max(Math.round(css * devicePixelRatio), 1);
  return {
    matrix: [scale, 0, 0, scale, x - scale * left, y - scale * top],
    size: [pixels(width), pixels(height)],
    density: devicePixelRatio,
  };
}

/** Plays until the function that it returns is called. */
function play(
  designs: Design[],
  canvases: HTMLCanvasElement[],
  controls: Signal<Controls>,
  shown: Signal<Shown>,
): () => void {
  const worker = new Worker(new URL("../engine/pairWorker.ts", import.meta.url), {
    type: "module",
  });
  const api = wrap<PairWorker>(worker);
  const loop = async () => {
    const descriptions: Description[] = [];
    for (const [at, { bundle }] of designs.entries()) {
      const canvas = canvases[at]?.transferControlToOffscreen();
      if (canvas) descriptions.push(await api.add(bundle, transfer(canvas, [canvas])));
    }
    const look = {
      ...appearance.value,
      overlay: "none",
      selected: null,
      highlighted: null,
    } as const;
    let [last, drawn] = [performance.now(), ""];
    while (canvases[0]?.isConnected) {
      const { time, floor } = controls.value;
      const cameras = canvases.map((own, at) =>
        fit(own, descriptions[at]?.floors[floor] ?? [0, 0, 1, 1]),
      );
      const wanted = JSON.stringify([time, cameras]);
      if (wanted !== drawn) {
        const { statuses, isThere } = await api.show(time, cameras, look);
        shown.value = { descriptions, statuses };
        if (!isThere) continue;
        drawn = wanted;
      }
      const now = await new Promise<number>(requestAnimationFrame);
      const own = controls.value;
      if (own.isPlaying && own.time === time) {
        const later = time + own.speed * Math.min(Math.max(now - last, 0) / 1000, LONGEST_FRAME);
        controls.value = haveEnded(shown.value.statuses)
          ? { ...own, isPlaying: false }
          : { ...own, time: later };
      }
      last = now;
    }
  };
  loop().catch(
    (thrown: unknown) => (shown.value = { ...shown.value, problem: asRefusal(thrown).message }),
  );
  return () => worker.terminate();
}
