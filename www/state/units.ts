/** Lengths in metres, or in millimetres on a plan for ants. */

import { measure } from "../format";
import { description } from "./scenario";

/** The power of length in each unit that changes with the plan's size. */
const POWERS: Record<string, number> = {
  m: 1,
  "m/s": 1,
  "m/pixel": 1,
  "m/s or more": 1,
  "m or more": 1,
  "m²": 2,
  "people/m²": -2,
  "1/m²": -2,
};

/** The unit to show for an SI unit, and what to multiply a value by. */
export function shownUnit(unit: string): [string, number] {
  const power = description.value?.is_tiny ? POWERS[unit] : undefined;
  return power === undefined ? [unit, 1] : [unit.replace(/\bm(?![a-z])/, "mm"), 1000 ** power];
}

/** A value in an SI unit, as it is shown. */
export function withUnit(value: number, unit: string): string {
  const [shown, factor] = shownUnit(unit);
  return `${measure(value * factor)} ${shown}`;
}

export function sides([width, height]: [number, number]): string {
  return `${measure(width * shownUnit("m")[1])} × ${withUnit(height, "m")}`;
}

/** What stands for a metre in the page's own distances. */
export function lengthUnit(): number {
  return description.value?.is_tiny ? 0.002 : 1;
}

/** Multiplies every number in a text. */
export function scaled(text: string, factor: number): string {
  const times = (number: string) => String(Number((Number(number) * factor).toPrecision(12)));
  return factor === 1 ? text : text.replace(/\d*\.?\d+(?:e[-+]?\d+)?/gi, times);
}
