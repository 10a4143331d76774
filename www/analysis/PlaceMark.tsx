/** A ring on the plan round the place that a row of the result points at. */

import type { JSX } from "preact";

import { drawnCamera } from "../state/view/drawn";
import { toStage } from "../state/view/camera";
import { isShown, onPlan } from "../state/view/floors";
import { litPlace } from "../state/view/spotlight";

const RADIUS = 18;

export function PlaceMark(): JSX.Element | null {
  const [camera, place] = [drawnCamera.value, litPlace.value];
  if (!camera || !place || !isShown(place.floor)) return null;
  const { x, y } = toStage(camera, onPlan(place.at, place.floor), place.floor);
  return (
    <svg class="marks" aria-hidden="true">
      <g class="lit">
        <circle cx={x} cy={y} r={RADIUS} />
        <text x={x} y={y - RADIUS - 7}>
          {place.name}
        </text>
      </g>
    </svg>
  );
}
