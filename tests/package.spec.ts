import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";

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

test("the manual's JavaScript runs as it is written", () => {
  const [, sample] = /```js\n(.*?)```/s.exec(readFileSync("docs/installing.md", "utf8")) ?? [];
  // Within this checkout, "muster" is the package itself.
  const cwd = dirname(saved({ "sample.mjs": sample, ...HALL_FILES }));
  const printed = execFileSync(process.execPath, ["sample.mjs"], {
    cwd,
    encoding: "utf8",
    env: {},
  });
  const { time } = JSON.parse(
    cli("run", "--json", `${cwd}/hall.toml`, "--seed", "3", "--set", "people.speed=[1, 1.5]"),
  );
  expect(printed).toBe(`all-out ${time}\n`);
});
