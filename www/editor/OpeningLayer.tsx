/** Outlines the openings that are selected, dragged or pointed at, on the plan or in the review. */

import type { JSX } from "preact";

import type { Guess, OpeningKind, OpeningShape } from "../generated/types";
import { slide } from "../state/editor/openings";
import { hovered, pickedOpening, shownOpenings } from "../state/editor/picking";
import { cornersOf, reshaped, widthOf } from "../state/editor/shapes";
import { isUnderstood } from "../state/guesses";
import { drawnCamera } from "../state/view/drawn";
import { withUnit } from "../state/units";
import { scaleOf, toStage } from "../state/view/camera";
import { fromTopLeft, shownFloor } from "../state/view/floors";
import { litGuess } from "../state/view/spotlight";

/** An outline stands this far off its wall, in CSS pixels. */
const MARGIN = 4;

/** The openings that each guess is about. The scale is guessed from the doors. */
const CONCERNED: Partial<Record<Guess, OpeningKind[]>> = {
  scale: ["doorway", "shut", "exit"],
  walls: ["doorway", "shut", "window"],
  outside: ["exit"],
  exits: ["exit"],
};

export function OpeningLayer(): JSX.Element | null {
  const [camera, guess] = [drawnCamera.value, litGuess.value];
  if (!camera) return null;
  const outline = (shape: OpeningShape, look: string, caption?: string) => {
    const corners = cornersOf(shape, MARGIN / scaleOf(camera)).map((corner) =>
      toStage(camera, fromTopLeft(corner, shownFloor.value ?? 0)),
    );
    const x = corners.reduce((sum, corner) => sum + corner.x, 0) / corners.length;
    return (
      <g class={look}>
        <polygon points={corners.map((corner) => `${corner.x},${corner.y}`).join(" ")} />
        {caption && (
          <text x={x} y={Math.min(...corners.map(({ y }) => y)) - 6}>
            {caption}
          </text>
        )}
      </g>
    );
  };
  const width = (shape: OpeningShape) => withUnit(Number(widthOf(shape).toPrecision(2)), "m");
  const [picked, under, slid] = [pickedOpening.value, hovered.value, slide.value];
  const kinds = (guess && CONCERNED[guess]) ?? [];
  return (
    <svg class="marks" aria-hidden="true">
      {/* The first exit is blue, as windows are. */}
      {shownOpenings.value
        .filter(({ kind }) => kind === "exit" && isUnderstood.value)
        .map(({ shape }) => outline(shape, "way-out"))}
      {shownOpenings.value
        .filter(({ kind }) => kinds.includes(kind))
        .map(({ shape, kind }) => outline(shape, `lit ${kind}`))}
      {under &&
        under !== picked &&
        !slid &&
        outline(under.shape, "hovered", `${under.name}, ${width(under.shape)}`)}
      {picked && !slid?.by && outline(picked.shape, "picked")}
      {slid?.by
        ? outline(reshaped(slid.shape, slid.by), "picked", withUnit(Math.abs(slid.by), "m"))
        : null}
    </svg>
  );
}
