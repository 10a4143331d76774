/** The bottlenecks, the idle exits and the last people's paths, on the plan. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import { engine } from "../engine/client";
import type { Camera, Diagnosis } from "../generated/types";
import { description } from "../state/scenario";
import { type Point, toStage } from "../state/view/camera";
import { isShown, onPlan } from "../state/view/floors";

const RADIUS = 11;

interface Props {
  diagnosis: Diagnosis;
  camera: Camera;
}

export function DiagnosisMarks({ diagnosis, camera }: Props): JSX.Element {
  const { bottlenecks, idle_exits, last_people } = diagnosis;
  const paths = useSignal<Float32Array[]>([]);
  const who = last_people.map(({ id, time }) => `${id} ${time}`).join();
  useEffect(() => {
    void Promise.all(last_people.map(({ id }) => engine.pathOf(id))).then(
      (found) => (paths.value = found),
    );
  }, [who]);
  const ring = (
    kind: string,
    text: string,
    { floor, at }: Diagnosis["idle_exits" | "bottlenecks"][0],
  ) => {
    const { x, y } = toStage(camera, onPlan(at, floor), floor);
    return (
      isShown(floor) && (
        <g class={kind}>
          <circle cx={x} cy={y} r={kind === "idle" ? RADIUS + 3 : RADIUS} />
          <text x={x} y={y + 4}>
            {text}
          </text>
        </g>
      )
    );
  };
  return (
    <svg class="marks diagnosed" aria-hidden="true">
      {paths.value.map((path, rank) => (
        <path key={rank} class={rank > 0 ? "later" : ""} d={outline(path, camera)} />
      ))}
      {idle_exits.map((exit) => ring("idle", "idle", exit))}
      {bottlenecks.map((own, rank) => ring("bottleneck", String(rank + 1), own))}
    </svg>
  );
}

/** A path is broken where it changes floor. */
function outline(path: Float32Array, camera: Camera): string {
  const floors = description.value?.floors ?? [];
  const floorOf = ({ y }: Point) =>
    floors.findIndex(([, top, , bottom]) => y >= top && y <= bottom);
  let [steps, before] = ["", -1];
  for (let at = 0; at < path.length; at += 2) {
    const point = { x: path[at] ?? 0, y: path[at + 1] ?? 0 };
    const floor = floorOf(point);
    const { x, y } = toStage(camera, point, floor);
    if (isShown(floor)) steps += `${floor === before ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`;
    before = floor;
  }
  return steps;
}
