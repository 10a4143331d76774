import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { expect } from "@playwright/test";

import { cli, saved, test } from "./support/app";

const SHAPES = { wide: "ship", tall: "school" };

for (const [shape, example] of Object.entries(SHAPES)) {
  test(`the report's scale bar is true to a ${shape} plan in any window`, async ({ page }) => {
    const scenario = JSON.stringify(resolve(`examples/showcase/${example}.toml`));
    const study = `version = 1\nseeds = 1\nscenario = ${scenario}\nset = { duration = 1 }`;
    const folder = test.info().outputPath("results");
    cli("study", saved({ "study.toml": study }), "--out", folder);
    await page.setContent(readFileSync(join(folder, "report.html"), "utf8"));
    const plan = page.locator(".map", { has: page.locator(".scale") }).first();
    const metres = parseFloat((await plan.locator(".metres").textContent()) ?? "");
    const planMetres = Number(await plan.locator("image").getAttribute("width"));
    const widthOf = async (part: string) => (await plan.locator(part).boundingBox())?.width ?? NaN;
    for (const width of [375, 1200]) {
      await page.setViewportSize({ width, height: 800 });
      const pixelsPerMetre = (await widthOf("image")) / planMetres;
      expect((await widthOf(".scale")) / pixelsPerMetre / metres).toBeCloseTo(1, 1);
    }
  });
}

test("a saved figure is a drawing by itself, and nothing is wider than the printed page", async ({
  page,
}) => {
  const folder = test.info().outputPath("results");
  cli("study", "example:test-door-10", "--seeds", "2", "--out", folder);
  await page.emulateMedia({ media: "print" });
  // A4 less its margins, which is narrower than Letter.
  await page.setViewportSize({ width: 672, height: 1000 });
  await page.setContent(readFileSync(join(folder, "report.html"), "utf8"));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(672);
  const figures = readdirSync(join(folder, "report-parts")).filter((name) => name.endsWith(".svg"));
  expect(figures).toHaveLength(await page.locator("figure").count());
  for (const name of figures) {
    await page.goto(pathToFileURL(join(folder, "report-parts", name)).href);
    await expect(page.locator("parsererror"), name).toHaveCount(0);
    await expect(page.locator("text").first(), name).not.toHaveCSS("fill", "rgb(0, 0, 0)");
  }
});
