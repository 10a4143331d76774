/** The scale bar, and the keys to the colours in use. */

import type { JSX } from "preact";

import { measure, px, roundDown } from "../format";
import type { Ramp } from "../generated/types";
import { atStart, drawnCamera, heatTop } from "../state/playback";
import { description } from "../state/scenario";
import { scaleOf } from "./camera";
import { look } from "./look";

const LONGEST_BAR = 130;

const OVERLAY_KEYS = {
  routes: { title: "Walk to an open exit", unit: "m or more" },
  "wall-distance": { title: "Distance to a wall", unit: "m or more" },
  "peak-density": { title: "Peak density so far", unit: "people/m²" },
  congestion: { title: "Time congested so far", unit: "s" },
  "exit-time": { title: "Exit time by starting place", unit: "s; striped is not out" },
};

export function Legends(): JSX.Element {
  const { colouring, people_ramp, overlay, overlay_ramp } = look.value;
  return (
    <div class="legends">
      <ScaleBar />
      <Faults />
      {colouring === "speed" && <RampKey title="Speed" unit="m/s or more" ramp={people_ramp} />}
      {overlay !== "none" && (
        <RampKey
          {...OVERLAY_KEYS[overlay]}
          ramp={{ ...overlay_ramp, top: heatTop.value ?? overlay_ramp.top }}
        />
      )}
    </div>
  );
}

function ScaleBar(): JSX.Element | null {
  if (!drawnCamera.value || !description.value) return null;
  const scale = scaleOf(drawnCamera.value);
  const metres = roundDown(LONGEST_BAR / scale);
  return (
    <div class="scale-bar" style={{ width: px(metres * scale) }}>
      {measure(metres)} m
    </div>
  );
}

function Faults(): JSX.Element | null {
  const open = description.value;
  const gaps = atStart.value ? (open?.narrow_gaps ?? 0) : 0;
  const leftOut = open?.exits.length && look.value.overlay === "none" ? open.area_left_out : 0;
  if (gaps === 0 && leftOut === 0) return null;
  return (
    <div class="fault-key floating" style={{ "--fault": look.value.palette.fault }}>
      {leftOut > 0 && (
        <span>
          <i class="stripes" />
          No way out: {measure(leftOut)} m², where nobody is placed
        </span>
      )}
      {gaps > 0 && (
        <span>
          <i class="ring" />
          {gaps === 1 ? "1 gap" : `${gaps} gaps`} too narrow for the widest body
        </span>
      )}
    </div>
  );
}

function RampKey({ title, unit, ramp }: { title: string; unit: string; ramp: Ramp }): JSX.Element {
  return (
    <div class="ramp-key floating">
      <b>{title}</b>
      <span>0</span>
      <i style={{ background: `linear-gradient(to right, ${ramp.stops.join(", ")})` }} />
      <span>
        {measure(ramp.top)} {unit}
      </span>
    </div>
  );
}
