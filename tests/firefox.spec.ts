import { expect } from "@playwright/test";
import { launch } from "puppeteer-core";

import { test } from "./support/app";

// Playwright drives only its own build of Firefox. Puppeteer drives any.
test("Firefox ends in the same state as Chromium", async ({ app, baseURL }) => {
  test.skip(!process.env.FIREFOX, "FIREFOX is not set");
  await app.example("A school of three storeys");
  const hash = await app.finish();
  const firefox = await launch({ browser: "firefox", executablePath: process.env.FIREFOX });
  try {
    const page = await firefox.newPage();
    await page.goto(`${baseURL}?example=school`);
    await page.waitForSelector("[aria-label=Pause]");
    await page.click("[aria-label='Run to the end']");
    const shown = await page.waitForSelector(".outcome code", { timeout: 90_000 });
    expect(await shown?.evaluate((code) => code.textContent)).toBe(hash);
  } finally {
    await firefox.close();
  }
});
