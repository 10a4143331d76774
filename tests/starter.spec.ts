/** The starter is small, is enough for the first run, and gives the whole engine's results past its gaps. */

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { expect, test } from "@playwright/test";

import * as glue from "../www/generated/muster_web_bg.js";
import { App } from "./support/app";
import { filesOf, PINS } from "./support/pins";

const MOST_BYTES = 600_000;

const SCREENS = {
  "a desktop": {},
  "a dark phone": {
    viewport: { width: 390, height: 800 },
    deviceScaleFactor: 2.625,
    colorScheme: "dark",
    hasTouch: true,
  },
} as const;

for (const [name, screen] of Object.entries(SCREENS))
  test.describe(`on ${name}`, () => {
    test.use(screen);

    test("the first example runs on under 600 kB", async ({ page, context }) => {
      const bodies: Promise<Buffer>[] = [];
      await context.route(/muster_web_bg.*wasm/, () => {});
      context.on("response", (response) => bodies.push(response.body()));
      const app = new App(page);
      await app.visit();
      await expect.poll(() => app.seconds(), { timeout: 60_000 }).toBeGreaterThan(10);
      const sizes = (await Promise.all(bodies)).map((body) => gzipSync(body).length);
      expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(MOST_BYTES);
    });
  });

/** Unlike the page, it stays with the starter, so that every gap on the way is passed. */
function startAnew(starter: WebAssembly.Module, whole: WebAssembly.Module, passed: Set<number>) {
  const imports = { "./muster_web_bg.js": glue as unknown as WebAssembly.ModuleImports };
  let continuations: WebAssembly.Table | undefined;
  const continuation = (number: number): unknown => {
    if (!continuations) {
      const rest = new WebAssembly.Instance(whole, { ...imports, starter: exports }).exports;
      (rest.write_constants as () => void)();
      continuations = rest.continuations as WebAssembly.Table;
    }
    passed.add(number);
    return continuations.get(number);
  };
  const { exports } = new WebAssembly.Instance(starter, { ...imports, whole: { continuation } });
  glue.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as () => void)();
  return exports.memory as WebAssembly.Memory;
}

test("runs that begin in the starter give their pinned summaries", () => {
  const [starter, whole] = ["starter", "muster_web_bg"].map(
    (name) => new WebAssembly.Module(readFileSync(`www/generated/${name}.wasm`)),
  );
  const passed = new Set<number>();
  // All of them take over a minute.
  const sample = PINS.filter((pin) => !pin.long).filter((_, position) => position % 6 === 0);
  for (const { example, set, summary } of sample) {
    const memory = startAnew(starter, whole, passed);
    const [files, settings] = [filesOf(example), set.map((one) => one.split(/=(.*)/s, 2))];
    const [keys, values] = [0, 1].map((part) => settings.map((setting) => setting[part]));
    const session = new glue.Session(() => {});
    session.open(Object.keys(files), Object.values(files), true);
    keys.forEach((key, at) => session.set(key, values[at], true));
    while (!session.seek(Infinity, 100_000));
    expect.soft(session.summary(), `${example} ${set.join(" ")}`).toMatchObject(summary);
    session.free();
    // The glue keeps its views of a memory until they are detached.
    memory.grow(0);
  }
  expect(passed.size).toBeGreaterThan(100);
});
