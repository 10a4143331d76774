import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";

import { expect, test } from "@playwright/test";

import { run } from "../lib/api/index.js";
import { cli, cliHash, saved } from "./support/app";
import { FAR_EXIT, HALL_FILES, NEAR_EXIT, plan, ZONE } from "./support/plans";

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
  const [, sample] =
    /```js\n(.*?)```/s.exec(readFileSync("docs/reference/hosting.md", "utf8")) ?? [];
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

test("after a trap the API works again, also for a run that was under way", () => {
  const script = `
    import { readFileSync } from "node:fs";
    import { run } from "muster";
    const files = (image) => ({ "hall.toml": readFileSync("hall.toml"), "hall.png": readFileSync(image) });
    for (let round = 0; round < 2; round++) {
      let trapped;
      const onProgress = () => (trapped ??= run(files("huge.png")).catch((error) => error.message));
      const beside = await run(files("hall.png"), { onProgress, set: { "movement.dt": 0.001 } });
      console.log(await trapped, beside.state_hash, (await run(files("hall.png"))).state_hash);
    }`;
  const huge = plan(3000, 3000, [ZONE, NEAR_EXIT, FAR_EXIT]);
  const file = saved({ ...HALL_FILES, "huge.png": huge, "trap.mjs": script });
  // 64 MB hold the hall, and not the huge plan.
  const printed = execFileSync(process.execPath, ["--wasm-max-mem-pages=1024", "trap.mjs"], {
    cwd: dirname(file),
    encoding: "utf8",
  });
  const hashes = `${cliHash(file, "--set", "movement.dt=0.001")} ${cliHash(file)}`;
  expect(printed).toMatch(new RegExp(`^(The engine stopped.* ${hashes}\n){2}$`));
});
