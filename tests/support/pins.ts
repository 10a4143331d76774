/** The pinned runs, and their files. */

import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

interface Pin {
  example: string;
  long: boolean;
  set: string[];
  summary: Record<string, unknown>;
}

export const PINS = readFileSync("tests/pinned/results.jsonl", "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line) as Pin);

const PATHS = readdirSync("examples", { recursive: true, encoding: "utf8" });

/** The example's scenario file, with the pictures of its folder. */
export function filesOf(example: string): Record<string, Uint8Array> {
  const scenario = PATHS.find((path) => basename(path) === `${example}.toml`) ?? example;
  const pictures = PATHS.filter(
    (path) => dirname(path) === dirname(scenario) && !path.endsWith(".toml") && path.includes("."),
  );
  const text = readFileSync(join("examples", scenario), "utf8");
  const named = pictures.filter((path) => text.includes(basename(path)));
  return Object.fromEntries(
    [scenario, ...named].map((path) => [basename(path), readFileSync(join("examples", path))]),
  );
}
