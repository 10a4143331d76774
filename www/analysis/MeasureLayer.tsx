/** The measuring lines and areas, on the plan. */

import type { JSX } from "preact";

import { toStage } from "../stage/camera";
import { drawnCamera } from "../state/playback";
import { description } from "../state/scenario";
import { armed, drawn, onPlan } from "./measuring";

export function MeasureLayer(): JSX.Element | null {
  const camera = drawnCamera.value;
  if (!camera) return null;
  const measures = [
    ...(description.value?.scenario.measures ?? []),
    ...(drawn.value ? [drawn.value] : []),
  ];
  return (
    <>
      <svg class="measures">
        {measures.map(({ name, shape, from, to }) => {
          const [a, b] = [toStage(camera, onPlan(from)), toStage(camera, onPlan(to))];
          const outline = shape === "line" ? `L${b.x},${b.y}` : `H${b.x}V${b.y}H${a.x}Z`;
          return (
            <g key={name}>
              <path d={`M${a.x},${a.y}${outline}`} />
              <text x={(a.x + b.x) / 2} y={Math.min(a.y, b.y) - 6}>
                {name}
              </text>
            </g>
          );
        })}
      </svg>
      {armed.value && !drawn.value && (
        <p class="prompt floating">
          {armed.value === "line"
            ? "Drag a line across a door or a corridor."
            : "Drag a rectangle over the area to measure."}
        </p>
      )}
    </>
  );
}
