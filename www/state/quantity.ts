/** Converts between what is typed in a field and how a scenario file writes it. */

import type { Distribution } from "../generated/types";

const NUMBER = String.raw`\d*\.?\d+(?:e[-+]?\d+)?`;
const RANGE = new RegExp(String.raw`^(${NUMBER})\s*(?:to|-|–|\.\.)\s*(${NUMBER})$`, "i");
const NORMAL = new RegExp(String.raw`^(${NUMBER})\s*(?:±|\+/?-)\s*(${NUMBER})$`, "i");
const LOG_RANGE = new RegExp(String.raw`^log\s*${RANGE.source.slice(1)}`, "i");

/** Of the standard normal distribution. A lognormal is shown by its 1st and 99th percentiles. */
const PERCENTILE_99 = 2.326348;

export function toField(value: Distribution | null | undefined): string {
  if (value == null) return "";
  if (typeof value !== "object") return String(value);
  if ("log_mean" in value) {
    const at = (deviations: number) =>
      Number(Math.exp(value.log_mean + deviations * value.log_sd).toPrecision(3));
    if (!value.shift && value.max == null)
      return `log ${at(-PERCENTILE_99)} to ${at(PERCENTILE_99)}`;
    const keys = Object.entries(value).filter(([, number]) => number !== null);
    return `{ ${keys.map(([key, number]) => `${key} = ${String(number)}`).join(", ")} }`;
  }
  return Array.isArray(value) ? `${value[0]} to ${value[1]}` : `${value.mean} ± ${value.sd}`;
}

/** What is not understood is passed on as it is, for the engine to refuse by name. */
export function fromField(typed: string, whole: boolean): string {
  const text = typed.trim().replaceAll("−", "-");
  if (whole)
    return /^\d{1,3}([, ]\d{3})+$/.test(text)
      ? text.replace(/[, ]/g, "")
      : text.replace(/^0+(?=\d)/, "");
  // A decimal comma is taken as one, except in the likes of 1,500, which could be either.
  const plain = /^[[{]|(^|\s)[1-9]\d{0,2},\d{3}\b/.test(text) ? text : text.replaceAll(",", ".");
  const [, min, max] = RANGE.exec(plain) ?? [];
  if (min && max) return `[${Number(min)}, ${Number(max)}]`;
  const [, first, last] = (LOG_RANGE.exec(plain) ?? []).map((end) => Math.log(Number(end)));
  if (first !== undefined && last !== undefined)
    return `{ log_mean = ${((first + last) / 2).toFixed(5)}, log_sd = ${((last - first) / (2 * PERCENTILE_99)).toFixed(5)} }`;
  const [, mean, sd] = NORMAL.exec(plain) ?? [];
  return mean && sd ? `{ mean = ${Number(mean)}, sd = ${Number(sd)} }` : plain;
}

/** Turns each time that is typed as 4:30 or 4 min into seconds. */
export function inSeconds(typed: string): string {
  // The unit after a range is that of both its ends.
  const inMinutes = /^([^:]*\d)\s*min(?:utes?)?$/.exec(typed.trim())?.[1];
  if (inMinutes && !inMinutes.includes("min"))
    return inMinutes.replace(/\d*[.,]?\d+/g, (minutes) =>
      String(Number((60 * Number(minutes.replace(",", "."))).toPrecision(12))),
    );
  return typed.replace(/\d+(?::[0-5]\d){1,2}(?![\d:])/g, (time) =>
    String(time.split(":").reduce((seconds, part) => 60 * seconds + Number(part), 0)),
  );
}
