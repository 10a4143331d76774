// Measures one thing in the built page, in Chromium, and prints it as JSON.
// usage: page.js ship FOLDER | crowd FOLDER | fire FOLDER | stepping FOLDER CORES | opening FOLDER CORES |
//  views FOLDER | search | first-load

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";

import { chromium } from "@playwright/test";
import { preview } from "vite";

import { markDrawings, markSteps, scriptTimeOfAFrame } from "./frames.js";

const [measure, folder, cores] = process.argv.slice(2);
const server = await preview({
  preview: { host: "127.0.0.1", port: Number(process.env.MUSTER_TEST_PORT ?? 4871) + 1 },
  logLevel: "silent",
});
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM || undefined,
  args: ["--enable-unsafe-swiftshader"],
});
const page = await browser.newPage({ serviceWorkers: "block" });
page.setDefaultTimeout(300_000);

/** Runs in the worker. It notes the memory, the longest frame, and the time in the engine's calls. */
function probe() {
  const [make, frame] = [WebAssembly.instantiate, globalThis.requestAnimationFrame];
  const timed =
    (call, note) =>
    (...all) => {
      const started = globalThis.performance.now();
      const result = call(...all);
      note(globalThis.performance.now() - started);
      return result;
    };
  WebAssembly.instantiate = async (...all) => {
    const exports = { ...(await make(...all)).exports };
    for (const call of ["draw", "seek"])
      exports[`session_${call}`] = timed(exports[`session_${call}`], (ms) =>
        globalThis.calls?.[call].push(ms),
      );
    globalThis.memory = exports.memory;
    return { exports };
  };
  globalThis.requestAnimationFrame = (draw) =>
    frame(timed(draw, (ms) => (globalThis.longest = Math.max(globalThis.longest ?? 0, ms))));
}

/** `prelude` is run in the engine's worker before its own script. */
async function startProbed(prelude = `(${probe})();`) {
  await page.route(/worker.*\.js$/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: prelude + (await response.text()) });
  });
  await Promise.all([
    page.waitForResponse(/muster_web_bg/),
    page.goto(server.resolvedUrls.local[0]),
  ]);
  await page.getByRole("button", { name: "Pause" }).click();
  return page.workers()[0];
}

async function pickFiles() {
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles(readdirSync(folder).map((name) => join(folder, name)));
  await page.locator(".progress").waitFor();
}

const measures = {
  async ship() {
    const [worker, started] = [await startProbed(), Date.now()];
    await pickFiles();
    await page.locator(".floor-label b", { hasText: "400" }).first().waitFor();
    const ready = (Date.now() - started) / 1000;

    await page.getByRole("button", { name: "Run to the end" }).click();
    await page.locator("time", { hasText: /^0:[3-9]/ }).waitFor();
    await worker.evaluate(() => (globalThis.longest = 0));
    await page
      .getByRole("button", { name: / full at / })
      .first()
      .waitFor();
    const found = () => ({
      longest: globalThis.longest,
      bytes: globalThis.memory.buffer.byteLength,
    });
    return { ready, ...(await worker.evaluate(found)) };
  },

  /** In a crowd this large, each call to seek takes one step. */
  async crowd() {
    const worker = await startProbed();
    await pickFiles();
    await page.locator("time", { hasText: /^0:01/ }).waitFor();
    await worker.evaluate(() => (globalThis.calls = { draw: [], seek: [] }));
    await page.locator("time", { hasText: /^0:02/ }).waitFor();
    return worker.evaluate(() => globalThis.calls);
  },

  /** The script time of a frame in each view, ms, for each of some rounds. */
  async views() {
    // Without a graphics card, a large picture would leave few frames to measure.
    await page.setViewportSize({ width: 720, height: 560 });
    await page.addInitScript(markDrawings);
    await startProbed(`(${markSteps})();`);
    await pickFiles();
    await page.getByRole("heading", { name: "hall", exact: true }).waitFor();
    const times = { plan: [], beside: [], alone: [] };
    const press = (name) => page.getByRole("button", { name, exact: true }).dispatchEvent("click");
    const time = async (view, button) => {
      await press("Restart");
      await page.waitForTimeout(2000);
      times[view].push(await scriptTimeOfAFrame(browser, page));
      await press(button);
    };
    // At a quarter of the speed, stepping keeps up and few people leave.
    for (let notch = 0; notch < 3; notch++) await page.keyboard.press("[");
    for (let round = 0; round < 3; round++) {
      await time("plan", "3D");
      await time("beside", "Hide the plan");
      await time("alone", "3D");
    }
    return times;
  },

  /** The summary of a run on so many cores. */
  async stepping() {
    await startProbed(
      `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${cores} });`,
    );
    await pickFiles();
    await page.getByRole("heading", { name: "hall", exact: true }).waitFor();
    await page.getByRole("button", { name: "Run to the end" }).click();
    await page.locator(".outcome code").waitFor();
    await page.getByRole("button", { name: "Download the results" }).click();
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: "Summary (.json)" }).click(),
    ]);
    return JSON.parse(readFileSync(await download.path(), "utf8"));
  },

  /** Seconds to open a plan on so many cores, where threads cannot share memory. */
  async opening() {
    await startProbed(
      `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${cores} });
       Object.defineProperty(globalThis, "crossOriginIsolated", { value: false });`,
    );
    const [before, started] = [await page.locator("h1").textContent(), Date.now()];
    await pickFiles();
    // A locator is polled too seldom for this.
    await page.waitForFunction(
      (old) => globalThis.document.querySelector("h1").textContent !== old,
      before,
    );
    return { seconds: (Date.now() - started) / 1000 };
  },

  /** The tab's peak is that of its process, which only Linux tells. */
  async fire() {
    const worker = await startProbed();
    await page
      .locator("input[type=file]")
      .setInputFiles(["toml", "png"].map((end) => `examples/showcase/hall.${end}`));
    await page.getByRole("heading", { name: "Concert hall" }).waitFor();
    await pickFiles();
    await page.getByText("The fire lies on the open plan").waitFor();
    await page.getByRole("button", { name: "Run to the end" }).click();
    await page.getByText("Largest dose of gases").waitFor();
    const session = await browser.newBrowserCDPSession();
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    const peak = ({ id }) =>
      1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))[1]);
    return {
      engine_bytes: await worker.evaluate(() => globalThis.memory.buffer.byteLength),
      tab_bytes: Math.max(...processInfo.filter(({ type }) => type === "renderer").map(peak)),
    };
  },

  /** Seconds for one run of the concert hall, as the mean of a study on all cores, and to the first and the last of a search. */
  async search() {
    const button = (name) => page.getByRole("button", { name, exact: true });
    const timed = async (start, ...ends) => {
      await start.click();
      const [started, seconds] = [Date.now(), []];
      for (const end of ends)
        seconds.push(await end.waitFor().then(() => (Date.now() - started) / 1000));
      return seconds;
    };
    await page.goto(`${server.resolvedUrls.local[0]}?example=hall`);
    await page.getByRole("heading", { name: "Concert hall" }).waitFor();
    await button("Check").click();
    await button("Many runs").click();
    const [study] = await timed(button("Do 20 runs"), page.getByText("All 20 runs done"));
    await button("Improve").click();
    const proposal = (name) => page.getByRole("listitem", { name });
    const [first, last] = await timed(
      button("Search"),
      proposal("Best so far"),
      proposal("Proposal 1"),
    );
    const cores = await page.evaluate(() => globalThis.navigator.hardwareConcurrency);
    return { run: (study * Math.min(cores, 20)) / 20, first, last };
  },

  async "first-load"() {
    const bodies = [];
    // Held back for good, so the first frames are shown not to need it.
    await page.context().route(/muster_web_bg.*wasm/, () => {});
    page.context().on("response", (response) => bodies.push(response.body()));
    await page.goto(server.resolvedUrls.local[0]);
    await page.locator("time", { hasText: /^0:00\.[1-9]|^0:0[1-9]/ }).waitFor();
    const sizes = (await Promise.all([...bodies])).map((body) => gzipSync(body).length);
    return { bytes: sizes.reduce((sum, size) => sum + size), files: sizes.length };
  },
};

process.stdout.write(JSON.stringify(await measures[measure]()));
await browser.close();
await server.close();
