/** Drawing on the plan during a run: measuring lines and areas, dangers, and smoke. */

import { signal } from "@preact/signals";

import { distance, straightened } from "../editor/sketching";
import type { Measure, MeasureShape } from "../../generated/types";
import { type Point, toPlan } from "../view/camera";
import type { Pen } from "../view/gestures";
import { floorAt, onPlan } from "../view/floors";
import { addSmoke } from "../fire";
import { openTab } from "../layout";
import { description, edit, editing } from "../scenario";
import { lengthUnit } from "../units";
import { setDangers } from "./dangers";

export type Mark = MeasureShape | "danger" | "smoke";

/** Anything smaller was a click, m. */
const SMALLEST = 0.2;

/** What the next drag on the plan will draw. */
export const armed = signal<Mark | null>(null);
export const drawn = signal<(Omit<Measure, "shape"> & { shape: Mark }) | null>(null);
/** The measure whose chart is showing. */
export const charted = signal(0);

function measures(): Measure[] {
  return description.value?.scenario.measures ?? [];
}

function rounded(length: number): number {
  return Number(length.toFixed(lengthUnit() < 1 ? 5 : 2));
}

function inScenario(point: Point, floor: number): [number, number] {
  const { x, y } = onPlan([point.x, point.y], floor);
  return [rounded(x), rounded(y)];
}

export const measuringPen: Pen = {
  isDown: () => armed.value !== null && !editing.value,

  start(at) {
    const floor = floorAt(toPlan(at));
    const from = inScenario(toPlan(at), floor);
    drawn.value = armed.value && { name: "", shape: armed.value, floor, from, to: from };
  },

  drag(at, constrain) {
    if (!drawn.value) return;
    const { shape, from, floor } = drawn.value;
    const point = toPlan(at, floor);
    const to = shape === "line" ? straightened(onPlan(from, floor), point, constrain) : point;
    drawn.value = { ...drawn.value, to: inScenario(to, floor) };
  },

  end() {
    const measure = drawn.value;
    drawn.value = null;
    if (!measure) return;
    const [{ shape }, unit, size] = [
      measure,
      lengthUnit(),
      distance(onPlan(measure.from, 0), onPlan(measure.to, 0)),
    ];
    if (shape === "danger") {
      armed.value = null;
      openTab("run");
      const added = {
        floor: measure.floor,
        at: measure.from,
        radius: rounded(Math.max(size, unit)),
        ...(unit < 1 && { notice: 2 * unit }),
      };
      setDangers([...(description.value?.scenario.dangers ?? []), added]);
      return;
    }
    if (shape === "smoke") {
      const { floor, from, to } = measure;
      armed.value = null;
      openTab("fire");
      if (size < SMALLEST * unit) addSmoke({ floor, room: from });
      else addSmoke({ floor, polygon: [from, [to[0], from[1]], to, [from[0], to[1]]] });
      return;
    }
    if (size < SMALLEST * unit) return;
    const names = new Set(measures().map(({ name }) => name));
    const numbered = Array.from(
      { length: names.size + 1 },
      (_, at) => `${measure.shape === "line" ? "Line" : "Area"} ${at + 1}`,
    );
    armed.value = null;
    charted.value = measures().length;
    void edit(0, {
      kind: "measure",
      measures: [
        ...measures(),
        { ...measure, shape, name: numbered.find((name) => !names.has(name)) ?? "" },
      ],
    });
  },

  cancel: () => (drawn.value = null),
};

export function removeMeasure(position: number): void {
  charted.value = 0;
  void edit(0, { kind: "measure", measures: measures().filter((_, at) => at !== position) });
}
