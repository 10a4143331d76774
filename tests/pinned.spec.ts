/** The WebAssembly engine gives the summaries that `crate/cli/tests/pinned.rs` holds the command to. */

import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

import { expect, test } from "@playwright/test";

import { run } from "../lib/api/index.js";

interface Pin {
  example: string;
  long: boolean;
  set: string[];
  summary: Record<string, unknown>;
}

const PINS = readFileSync("tests/pinned/results.jsonl", "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line) as Pin);

const PATHS = readdirSync("examples", { recursive: true, encoding: "utf8" });

/** The example's scenario file, with the pictures of its folder. */
function filesOf(example: string): Record<string, Uint8Array> {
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

for (const long of [false, true]) {
  test(`${long ? "long" : "short"} runs give their pinned summaries in WebAssembly`, async () => {
    test.skip(
      long && !process.env.MUSTER_LONG,
      "Set MUSTER_LONG to run these, which take minutes.",
    );
    test.setTimeout(long ? 0 : 300_000);
    for (const { example, set, summary } of PINS.filter((pin) => pin.long === long)) {
      const settings = set.map((setting) => setting.split(/=(.*)/s, 2));
      const result = await run(filesOf(example), { set: Object.fromEntries(settings) });
      expect.soft(result, `${example} ${set.join(" ")}`).toMatchObject(summary);
    }
  });
}
