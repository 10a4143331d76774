/** The measuring lines and areas, and the dangers, on the plan. */

import type { JSX } from "preact";

import { distance } from "../state/editor/sketching";
import type { Camera, Danger } from "../generated/types";
import { type Point, scaleOf, toStage } from "../state/view/camera";
import { isShown, onPlan } from "../state/view/floors";
import { status } from "../state/playback";
import { drawnCamera } from "../state/view/drawn";
import { description } from "../state/scenario";
import { armed, drawn, type Mark } from "../state/analysis/measuring";

const PROMPTS: Record<Mark, string> = {
  line: "Drag a line across a door or a corridor.",
  area: "Drag a rectangle over the area to measure.",
  danger: "Drag from the danger's middle to its edge.",
  smoke: "Click a room to fill it with smoke, or drag a rectangle.",
};

export function MeasureLayer(): JSX.Element | null {
  const [camera, scenario] = [drawnCamera.value, description.value?.scenario];
  if (!camera || !scenario) return null;
  return (
    <>
      <svg class="measures">
        {scenario.dangers
          .filter(({ floor }) => isShown(floor))
          .map((danger, position) => (
            <DangerCircle key={position} camera={camera} danger={danger} />
          ))}
        {[...scenario.measures, ...(drawn.value ? [drawn.value] : [])]
          .filter(({ floor }) => isShown(floor))
          .map(({ name, shape, floor, from, to }) => {
            const [a, b] = [
              toStage(camera, onPlan(from, floor), floor),
              toStage(camera, onPlan(to, floor), floor),
            ];
            const rectangle = `M${a.x},${a.y}H${b.x}V${b.y}H${a.x}Z`;
            const outlines = {
              line: `M${a.x},${a.y}L${b.x},${b.y}`,
              area: rectangle,
              smoke: rectangle,
              danger: circle(a, distance(a, b)),
            };
            return (
              <g key={name} class={shape}>
                <path d={outlines[shape]} />
                <text x={(a.x + b.x) / 2} y={Math.min(a.y, b.y) - 6}>
                  {name}
                </text>
              </g>
            );
          })}
      </svg>
      {armed.value && !drawn.value && <p class="prompt floating">{PROMPTS[armed.value]}</p>}
    </>
  );
}

function DangerCircle({ camera, danger }: { camera: Camera; danger: Danger }): JSX.Element {
  const [centre, scale, age] = [
    toStage(camera, onPlan(danger.at, danger.floor), danger.floor),
    scaleOf(camera),
    status.value.time - danger.start,
  ];
  const radius = (danger.radius + danger.growth * Math.max(age, 0)) * scale;
  return (
    <g class={age < 0 ? "danger later" : "danger"}>
      <path d={circle(centre, Math.max(radius, 3))} />
      <path class="margin" d={circle(centre, radius + danger.notice * scale)} />
      <text x={centre.x} y={centre.y - 7}>
        {danger.name}
      </text>
    </g>
  );
}

function circle({ x, y }: Point, radius: number): string {
  const half = (across: number) => `a${radius},${radius} 0 0 0 ${across},0`;
  return `M${x - radius},${y}${half(2 * radius)}${half(-2 * radius)}`;
}
