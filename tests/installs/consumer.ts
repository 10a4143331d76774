// Uses the installed package in Node, as a program with types would.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { run, type Summary } from "muster";

const files = {
  "hall.toml": readFileSync("hall.toml", "utf8"),
  "hall.png": readFileSync("hall.png"),
};
const summary: Summary = await run(files, { set: { seed: 3 } });
assert.equal(summary.state_hash, process.argv[2]);
// @ts-expect-error The types are real ones, and not `any`.
assert.equal(summary.exits[0].nothing, undefined);
await assert.rejects(
  run(files, { set: { "people.sped": 1 } }),
  /Did you mean `speed`|people.speed/,
);
await assert.rejects(run(files, { signal: AbortSignal.timeout(20) }), { name: "TimeoutError" });
