/** Takes the manual's pictures, each as a test of its own name. `scripts/pictures` runs them. */

import { mkdirSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

import { expect, type Locator, type Page, test } from "@playwright/test";
import UPNG from "upng-js";

import { App, cli } from "../../tests/support/app";
import { OFFICE } from "./office";

/** Pictures are committed, and a palette makes them a third of the size. */
const COLOURS = 128;

/** `stage` sets the page up, and returns the part of it to take. */
function picture(
  name: string,
  size: [number, number],
  stage: (app: App) => Promise<Page | Locator>,
) {
  test(name, async ({ page }) => {
    await page.setViewportSize({ width: size[0], height: size[1] });
    const subject = await stage(new App(page));
    await page.mouse.move(0, 0);
    const image = UPNG.decode(new Uint8Array(await subject.screenshot()).buffer);
    const png = UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, COLOURS);
    mkdirSync("docs/pictures", { recursive: true });
    writeFileSync(`docs/pictures/${name}.png`, Buffer.from(png));
  });
}

/** Opens an example at a second of its run, with a view as links give it. */
async function show(app: App, example: string, time: number, view = "") {
  const [, fragment] = cli("link", `example:${example}`).trim().split("#");
  await app.visit(`./#${fragment}/time=${time}${view}`);
  await expect.poll(() => app.seconds(), { timeout: 100_000 }).toBeGreaterThanOrEqual(time);
  await app.settle();
  return app.page;
}

async function stageOnly(app: App) {
  await app.button("Close the panel").click();
  if ((await app.button("View").getAttribute("aria-expanded")) === "true")
    await app.button("View").click();
  await app.settle();
  return app.page.locator(".stage");
}

picture("page", [1280, 720], (app) => show(app, "ship", 25));

picture("steps", [1100, 600], async (app) => {
  return (await show(app, "hall", 0)).getByRole("banner");
});

picture("phone", [390, 780], (app) => show(app, "hall", 20));

picture("plan", [1200, 680], async (app) => {
  await show(app, "hall", 0);
  await app.go("Plan", "Drawing");
  return app.page;
});

picture("import", [1200, 720], async (app) => {
  await show(app, "hall", 0);
  await app.open({ "office.dxf": OFFICE }, "office");
  await app.settle();
  return app.page;
});

picture("stair", [900, 760], async (app) => {
  await show(app, "school", 35, "/floor=1/frame=9,32,14,7,0");
  return stageOnly(app);
});

picture("distance-field", [900, 800], async (app) => {
  await show(app, "hall", 0, "/overlay=routes");
  return stageOnly(app);
});

picture("heat-map", [900, 800], async (app) => {
  await show(app, "hall", 0, "/overlay=peak-density");
  await app.finish();
  return stageOnly(app);
});

picture("smoke", [900, 800], async (app) => {
  await show(app, "hall-fire", 70);
  return stageOnly(app);
});

picture("diagnosis", [1200, 800], async (app) => {
  await show(app, "hall", 0);
  await app.finish();
  await app.go("Check", "This run");
  await app.button("Diagnosis").click();
  await app.settle();
  return app.page;
});

picture("proposal", [1200, 820], async (app) => {
  await show(app, "hall", 0);
  await app.go("Improve");
  for (const kind of ["Widen doors and stairs", "Send zones to other exits or stations"])
    await app.page.getByLabel(kind).uncheck();
  await app.button("Search").click();
  await app.page.getByRole("listitem", { name: "Proposal 1" }).waitFor({ timeout: 280_000 });
  return app.page;
});

picture("3d", [1280, 800], async (app) => {
  await show(app, "school", 30);
  await app.button("3D").click();
  await app.button("Cut away").waitFor();
  return stageOnly(app);
});

picture("report", [900, 900], async ({ page }) => {
  const folder = test.info().outputPath();
  cli("study", "example:hall-study", "--out", folder);
  await page.goto(pathToFileURL(`${folder}/report.html`).href);
  return page;
});

picture("fundamental-diagram", [1100, 900], async ({ page }) => {
  await page.goto(pathToFileURL("docs/validation.html").href);
  await page.addStyleTag({
    content: "body { max-width: none } .figures { padding: 16px }",
  });
  return page.locator(".figures").first();
});
