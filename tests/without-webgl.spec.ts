import { expect } from "@playwright/test";

import { test } from "./support/app";
import { chromiumWith } from "./support/chromium";
import { HALL_FILES } from "./support/plans";

test.use({
  launchOptions: chromiumWith(
    "--disable-3d-apis",
    "--disable-gpu",
    "--disable-software-rasterizer",
  ),
});

test("draws on a 2D canvas where WebGL2 is missing", async ({ ship: app, page }) => {
  expect(await page.evaluate(() => new OffscreenCanvas(1, 1).getContext("webgl2"))).toBeNull();
  await app.open(HALL_FILES, "Two boats");
  await app.rewind();
  for (const pixels of await app.pixels("#1f6fd0", "#4c8cd9", "#33414f"))
    expect(pixels).toBeGreaterThan(1000);
});
