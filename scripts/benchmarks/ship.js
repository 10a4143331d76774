// Opens a ship's files in the built page, runs it until a boat fills, and prints what that took.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { chromium } from "@playwright/test";
import { preview } from "vite";

const folder = process.argv[2];
const server = await preview({ preview: { host: "127.0.0.1", port: 4872 }, logLevel: "silent" });
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM || undefined,
  args: ["--enable-unsafe-swiftshader"],
});
const page = await browser.newPage();
page.setDefaultTimeout(300_000);
// Has the worker note its memory, and its longest task of drawing or stepping.
await page.route(/worker.*\.js$/, async (route) => {
  const probe = `const make = WebAssembly.instantiateStreaming, frame = requestAnimationFrame;
    WebAssembly.instantiateStreaming = async (...all) => {
      const made = await make(...all);
      globalThis.memory = made.instance.exports.memory;
      return made;
    };
    globalThis.requestAnimationFrame = (draw) => frame((now) => {
      const started = performance.now();
      draw(now);
      globalThis.longest = Math.max(globalThis.longest ?? 0, performance.now() - started);
    });`;
  await route.fulfill({
    contentType: "text/javascript",
    body: probe + (await (await route.fetch()).text()),
  });
});
await page.goto(server.resolvedUrls.local[0]);
await page.getByRole("button", { name: "Pause" }).click();
const [worker] = page.workers();

const started = Date.now();
await page
  .locator("input[type=file]")
  .setInputFiles(readdirSync(folder).map((name) => join(folder, name)));
await page.locator(".progress").waitFor();
await page.locator(".floor-label b", { hasText: "400" }).first().waitFor();
const ready = (Date.now() - started) / 1000;

await page.getByRole("button", { name: "Run to the end" }).click();
await page.locator("time", { hasText: /^0:[3-9]/ }).waitFor();
await worker.evaluate(() => (globalThis.longest = 0));
await page
  .getByRole("button", { name: / full at / })
  .first()
  .waitFor();
const [longest, bytes] = await worker.evaluate(() => [
  globalThis.longest,
  globalThis.memory.buffer.byteLength,
]);
process.stdout.write(JSON.stringify({ ready, longest, bytes }));
await browser.close();
await server.close();
