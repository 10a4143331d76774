// Uses the installed package in a browser: the page that its command serves, and its API in another.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import process from "node:process";

const [expected, checkout] = process.argv.slice(2);
const { chromium } = createRequire(`${checkout}/`)("@playwright/test");
const server = spawn("node_modules/.bin/muster-serve", ["--port", "0"]);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM || undefined });
try {
  const [address] = /http\S+/.exec(String(await once(server.stdout, "data")));
  const page = await browser.newPage({ serviceWorkers: "block" });
  await page.goto(address);
  await page.locator("time", { hasText: /^0:0[1-9]/ }).waitFor();

  await page.route("**/theirs/**", (route) => {
    const path = route.request().url().split("/theirs/")[1];
    return route.fulfill(path ? { path } : { contentType: "text/html", body: "" });
  });
  await page.goto(`${address}theirs/`);
  const hash = await page.evaluate(async () => {
    const { run } = await import("./node_modules/muster/lib/api/index.js");
    const read = async (name) => [name, await (await globalThis.fetch(name)).bytes()];
    const files = Object.fromEntries(await Promise.all(["hall.toml", "hall.png"].map(read)));
    return (await run(files, { set: { seed: 3 } })).state_hash;
  });
  assert.equal(hash, expected);
} finally {
  await browser.close();
  server.kill();
}
