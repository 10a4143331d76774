/** The names of the floors and the exits in the 3D view, and the pin over the selected person. */

import type { JSX } from "preact";

import { count, px } from "../format";
import { selected } from "../state/analysis/selection";
import { full, series, shut, taken } from "../state/playback";
import { description } from "../state/scenario";
import type { Point } from "../state/view/camera";
import { type Box, overlap, tagSize } from "../state/view/labelLayout";
import { clamp } from "../state/view/panes";
import { exitColour } from "../theme";
import { anchors } from "./viewer";

const LONGEST_NAME = 22;
/** From an anchor to its label, and the room for an exit's swatch, in CSS pixels. */
const [GAP, SWATCH] = [6, 12];

export function SceneLabels(): JSX.Element | null {
  const [found, scenario] = [anchors.value, description.value?.scenario];
  if (!found || !scenario) return null;
  const placed: Box[] = [];
  /** To the left of its anchor, or else over or under it, where no other label is. */
  const place = (at: Point | null | undefined, text: string, isBeside = false) => {
    if (!at) return null;
    const [width, height] = [tagSize(text).width + SWATCH, isBeside ? 10 : 18];
    const x = clamp(
      isBeside ? at.x - width / 2 - GAP : at.x,
      width / 2,
      found.size.width - width / 2,
    );
    const rows = isBeside ? [at.y] : [-1, 1].map((side) => at.y + side * (height / 2 + GAP));
    const box = rows
      .map((y) => ({ x, y, width, height }))
      .find((own) => !placed.some((other) => overlap(own, other)));
    if (!box) return null;
    placed.push(box);
    return { left: px(isBeside ? x + width / 2 : x), top: px(box.y) };
  };
  const person = `Person ${(selected.value ?? 0) + 1}`;
  const pin = selected.value !== null && place(found.person, person);
  const floors = scenario.floors.length > 1 ? scenario.floors : [];
  return (
    <div class="labels">
      {floors.map(({ name }, floor) => {
        const style = place(found.floors[floor], `${short(name)} 000`, true);
        return (
          style && (
            <span key={floor} class="scene-label floor" style={style}>
              <span>{short(name)}</span> <b>{count(series.value.head_counts[floor] ?? 0)}</b>
            </span>
          )
        );
      })}
      {found.exits.map(({ position, at }) => {
        const name = short(scenario.exits[position]?.name ?? "");
        const state = shut.value[position] ? ", shut" : full.value[position] ? ", full" : " out";
        const style = place(at, `${name} 000${state}`);
        return (
          style && (
            <span key={`exit ${position}`} class="scene-label exit" style={style}>
              <em class="swatch" style={{ background: exitColour(position) }} />
              <b>{name}</b> <span>{count(taken.value[position] ?? 0) + state}</span>
            </span>
          )
        );
      })}
      {pin && (
        <span class="scene-label pin" style={pin}>
          {person}
        </span>
      )}
    </div>
  );
}

function short(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
}
