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
  const { default: init, Session } = await import("/muster_web.js");
  await init();
  const session = new Session(() => {});
  const bytes = ({ base64 }) =>
    Uint8Array.from(globalThis.atob(base64), (byte) => byte.charCodeAt(0));
  session.open(
    files.map(({ name }) => name),
    files.map(bytes),
    false,
  );
  const timed = () => {
    const run = session.rerun();
    const started = globalThis.performance.now();
    while (!run.advance(4000));
    return { ...run.summary(), stepping_seconds: (globalThis.performance.now() - started) / 1000 };
  };
  // The first pass lets the browser finish compiling.
  timed();
  return timed();
}, files);

process.stdout.write(JSON.stringify(result));
await browser.close();
