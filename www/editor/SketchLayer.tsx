/** What is being drawn, with its size in metres, before the plan has it. */

import type { JSX } from "preact";

import { px } from "../format";
import type { Camera } from "../generated/types";
import { type Point, scaleOf, toStage, viewport } from "../state/view/camera";
import { appearance } from "../state/view/appearance";
import { drawnCamera } from "../state/view/drawn";
import { paintColour } from "../state/editor/regions";
import { sides, withUnit } from "../state/units";
import { distance, endsOf, pending, type Sketch, sketch } from "../state/editor/sketching";
import { courseOf, goingNeeded } from "../state/editor/stairs";
import { measured } from "../state/editor/tools";

/** The depth of a step in the preview of a stair, m. */
const TREAD = 0.28;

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
  if (drawn.shape)
    return stairOf(courseOf([from, to], drawn.shape, drawn.width), drawn.width, colour, pixel);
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
  const points = listed([from, ...drawn.points]);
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

function listed(points: Point[]): string {
  return points.map(({ x, y }) => `${x},${y}`).join(" ");
}

/** The footprint, with treads and an arrow up it. */
function stairOf(course: Point[], width: number, colour: string, pixel: number): JSX.Element {
  const [before = { x: 0, y: 0 }, tip = before] = course.slice(-2);
  const degrees = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  const line = { points: listed(course), fill: "none", stroke: colour };
  return (
    <>
      <polyline {...line} stroke-width={width} opacity={0.3} />
      <polyline {...line} stroke-width={width} stroke-dasharray={`${pixel} ${TREAD - pixel}`} />
      <polyline {...line} stroke-width={2 * pixel} />
      <path
        d="M0,0L-.4,.25V-.25Z"
        fill={colour}
        transform={`translate(${tip.x} ${tip.y}) rotate(${degrees}) scale(${width})`}
      />
    </>
  );
}

function stairSize({ shape, width }: Sketch, length: number): string {
  const going = goingNeeded();
  if (shape === "half-turn") return `${withUnit(width, "m")} wide`;
  return withUnit(length, "m") + (going ? `; the steps need ${withUnit(going, "m")}` : "");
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
        translate: `${beside(x, width, drawn.shape ? 230 : 140)} ${beside(y, height, 50)}`,
      }}
    >
      {isBox
        ? sides([Math.abs(to.x - from.x), Math.abs(to.y - from.y)])
        : drawn.shape
          ? stairSize(drawn, length)
          : withUnit(length, "m")}
    </output>
  );
}
