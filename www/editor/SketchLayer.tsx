/** What is being drawn, with its size in metres, before the plan has it. */

import type { JSX } from "preact";

import { px } from "../format";
import type { Camera } from "../generated/types";
import { scaleOf, toStage, viewport } from "../state/view/camera";
import { appearance } from "../state/view/appearance";
import { drawnCamera } from "../state/playback";
import { paintColour } from "../state/editor/regions";
import { sides, withUnit } from "../state/units";
import { distance, endsOf, pending, type Sketch, sketch } from "../state/editor/sketching";
import { measured } from "../state/editor/tools";

export function SketchLayer(): JSX.Element | null {
  const camera = drawnCamera.value;
  if (!camera) return null;
  const ruler: Sketch | null = measured.value && {
    tool: "measure",
    paint: { role: "wall" },
    points: measured.value,
    width: 0,
    outline: false,
  };
  const current = sketch.value ?? ruler;
  return (
    <div class="labels">
      <svg width="100%" height="100%" aria-hidden="true">
        <g transform={`matrix(${camera.matrix.join(" ")})`} opacity={0.85}>
          {[...pending.value, ...(current ? [current] : [])].map((drawn) =>
            shapeOf(drawn, 1 / scaleOf(camera)),
          )}
        </g>
      </svg>
      {current && <Size drawn={current} camera={camera} />}
    </div>
  );
}

/** `pixel` is a CSS pixel in metres. */
function shapeOf(drawn: Sketch, pixel: number): JSX.Element | null {
  const [from, to] = endsOf(drawn);
  const colour =
    drawn.tool === "measure" ? appearance.value.palette.fault : paintColour(drawn.paint);
  if (drawn.tool === "fill") return null;
  if (drawn.tool === "rectangle" || drawn.tool === "ellipse") {
    const inset = drawn.outline ? drawn.width : 0;
    const [width, height] = [to.x - from.x, to.y - from.y].map((side) =>
      Math.max(Math.abs(side) - inset, 0),
    ) as [number, number];
    const box = { x: (from.x + to.x - width) / 2, y: (from.y + to.y - height) / 2, width, height };
    const corners = drawn.tool === "ellipse" ? { rx: width / 2, ry: height / 2 } : {};
    const edge = drawn.outline ? colour : appearance.value.palette.wall;
    return (
      <rect
        {...box}
        {...corners}
        fill={drawn.outline ? "none" : colour}
        stroke={edge}
        stroke-width={Math.max(inset, pixel)}
      />
    );
  }
  const points = [from, ...drawn.points].map(({ x, y }) => `${x},${y}`).join(" ");
  const width = drawn.tool === "measure" ? 3 * pixel : Math.max(drawn.width, pixel);
  return (
    <polyline
      points={points}
      fill="none"
      stroke={colour}
      stroke-width={width}
      stroke-linecap="round"
      stroke-linejoin="round"
    />
  );
}

function Size({ drawn, camera }: { drawn: Sketch; camera: Camera }): JSX.Element | null {
  if (drawn.points.length < 2) return null;
  const [from, to] = endsOf(drawn);
  const isBox = drawn.tool === "rectangle" || drawn.tool === "ellipse";
  const length = drawn.points.reduce(
    (sum, point, at) => sum + distance(point, drawn.points[at - 1] ?? point),
    0,
  );
  const [{ x, y }, { width, height }] = [toStage(camera, to), viewport.value];
  const beside = (at: number, side: number, room: number) =>
    at < side - room ? "14px" : "calc(-100% - 14px)";
  return (
    <output
      class="sketch-size"
      style={{
        left: px(x),
        top: px(y),
        translate: `${beside(x, width, 140)} ${beside(y, height, 50)}`,
      }}
    >
      {isBox ? sides([Math.abs(to.x - from.x), Math.abs(to.y - from.y)]) : withUnit(length, "m")}
    </output>
  );
}
