// Runs a scenario's files with the wasm engine in Chromium, and prints what that cost as JSON.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import process from "node:process";

import { chromium } from "@playwright/test";

const files = process.argv
  .slice(2)
  .map((path) => ({ name: basename(path), base64: readFileSync(path, "base64") }));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM || undefined });
const page = await browser.newPage();
// Every request is answered from the disk; nothing listens at this address.
await page.route("**/*", (route) => {
  const name = route.request().url().split("/").pop();
  return route.fulfill(
    name ? { path: `www/generated/${name}` } : { contentType: "text/html", body: "" },
  );
});
await page.goto("http://localhost/");

const result = await page.evaluate(async (files) => {
  const glue = await import("/muster_web_bg.js");
  const load = (name, imports) =>
    WebAssembly.instantiateStreaming(globalThis.fetch(name), {
      "./muster_web_bg.js": glue,
      ...imports,
    });
  const starter = (await load("starter.wasm", { whole: { continuation() {} } })).instance.exports;
  const whole = (await load("muster_web_bg.wasm", { starter })).instance.exports;
  whole.write_constants();
  glue.__wbg_set_wasm(whole);
  whole.__wbindgen_start();
  const session = new glue.Session(() => {});
  const bytes = ({ base64 }) =>
    Uint8Array.from(globalThis.atob(base64), (byte) => byte.charCodeAt(0));
  session.open(
    files.map(({ name }) => name),
    files.map(bytes),
    false,
  );
  const now = () => globalThis.performance.now() / 1000;
  // The first passes let the browser finish compiling.
  for (const warm = now() + 3; now() < warm;) {
    const warming = session.rerun();
    while (!warming.advance(4000) && now() < warm);
    warming.free();
  }
  const [run, laps] = [session.rerun(), []];
  for (let hasEnded = false; !hasEnded;) {
    const [before, until, started] = [run.summary().person_steps, laps.length + 1 - 1e-9, now()];
    while (!hasEnded && run.time() < until) hasEnded = run.advance(1);
    const seconds = now() - started;
    laps.push([run.summary().person_steps - before, seconds]);
  }
  return { summary: run.summary(), laps };
}, files);

process.stdout.write(JSON.stringify(result));
await browser.close();
