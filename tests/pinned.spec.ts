/** The WebAssembly engine gives the summaries that `crate/cli/tests/pinned.rs` holds the command to. */

import { expect, test } from "@playwright/test";

import { run } from "../lib/api/index.js";
import { filesOf, PINS } from "./support/pins";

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
