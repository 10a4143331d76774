import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";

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
    const metres = parseFloat(await plan.locator(".ramp").innerText());
    const planMetres = Number(await plan.locator("image").getAttribute("width"));
    const widthOf = async (part: string) => (await plan.locator(part).boundingBox())?.width ?? NaN;
    for (const width of [375, 1200]) {
      await page.setViewportSize({ width, height: 800 });
      const pixelsPerMetre = (await widthOf("image")) / planMetres;
      expect((await widthOf(".scale")) / pixelsPerMetre / metres).toBeCloseTo(1, 1);
    }
  });
}
