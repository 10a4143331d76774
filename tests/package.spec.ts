import { expect, test } from "@playwright/test";

import { run } from "../lib/api/index.js";
import { cli, cliHash, saved } from "./support/app";
import { HALL_FILES } from "./support/plans";

test("the package's API runs files and links in Node, as the command line does", async () => {
  const [file, times] = [saved(HALL_FILES), [] as number[]];
  const summary = await run(HALL_FILES, {
    set: { seed: 5, "people.speed": "[1, 2]" },
    onProgress: (time) => times.push(time),
  });
  expect(summary.state_hash).toBe(cliHash(file, "--seed", "5", "--set", "people.speed=[1, 2]"));
  expect(times.at(-1)).toBeCloseTo(summary.time);
  expect((await run(cli("link", file))).state_hash).toBe(cliHash(file));
  await expect(run({ "hall.toml": HALL_FILES["hall.toml"] })).rejects.toThrow("hall.png");
  await expect(run(HALL_FILES, { signal: AbortSignal.abort() })).rejects.toThrow("aborted");
});
