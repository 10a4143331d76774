import { cpSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";

import { expect } from "@playwright/test";

import { cliHash, corpus as corpusFiles, saved, test } from "./support/app";
import { HALL_FILES, plan } from "./support/plans";

/** Thick smoke over a white floor. */
const THICK_SMOKE = "#706a65";

/** The room and the corridors of FDS's run `room`, whose corner lies 1 m within the picture. */
const ROOM_FILES = {
  "room.png": plan(180, 100, [
    [0, 0, 0, 180, 10],
    [0, 0, 90, 180, 100],
    [0, 0, 0, 10, 100],
    [0, 170, 0, 180, 100],
    [0, 71, 10, 74, 65],
    [0, 71, 80, 74, 90],
    [0, 74, 51, 140, 54],
    [0, 150, 51, 170, 54],
    [2, 35, 20, 65, 85],
    [3, 170, 70, 176, 80],
  ]),
  "room.toml": `version = 1
name = "Lounge"
preset = "measured"
metres_per_pixel = 0.1
floors = [{ image = "room.png" }]
spawns = [{ name = "Guests", index = 2, count = 20 }]
exits = [{ index = 3 }]
people.response = 20
`,
};

test("a folder of FDS is lined up with the plan, judged, and kept by a link, a bundle and a reload", async ({
  app,
  page,
}) => {
  const corpus = process.env.MUSTER_CORPUS;
  test.skip(!corpus, "MUSTER_CORPUS is not set.");
  const scenario = join(dirname(saved(ROOM_FILES)), "room.toml");
  const folder = join(dirname(scenario), "results");
  cpSync(join(String(corpus), "fire/room"), folder, { recursive: true });
  await app.open(ROOM_FILES, "Lounge");
  await app.drop(folder);
  await expect(page.locator(".fire-fields")).toContainText("smoke, carbon monoxide");
  const origin = await page.getByLabel("Origin").inputValue();
  for (const coordinate of origin.split(",")) expect(Number(coordinate)).toBeCloseTo(-1, 0);
  await expect(page.locator(".pinned-warnings")).toContainText("No time of detection");
  await app.set("Detected at", "40");
  const hash = await app.finish();
  const settings = [`fire.fds=${folder}/room.smv`, `fire.origin=[${origin}]`, "fire.detection=40"];
  expect(hash).toBe(cliHash(scenario, ...settings.flatMap((setting) => ["--set", setting])));
  await expect(app.outcome).toContainText("The run fails. The least margin is -");
  await expect(page.getByRole("table", { name: "Routes" })).toContainText("Guests to Exit 1");
  await app.go("Check");
  await expect(page.locator(".checks .bad")).toContainText(/Margin of safety.*least margin is -/);
  await app.button("Show the margins").click();
  await expect.poll(async () => (await app.pixels("#e02d3c"))[0]).toBeGreaterThan(1000);

  expect(cliHash(saved({ "link.txt": await app.link() }))).toBe(hash);
  expect(cliHash(saved(await app.download("Everything (.muster)")))).toBe(hash);
  await page.reload();
  await expect(app.title).toHaveText("Lounge");
  expect(await app.finish()).toBe(hash);

  rmSync(join(folder, "room_2_1.sf"));
  await app.drop(folder);
  await expect(app.alert).toContainText('"room_2_1.sf" is missing');
  await expect(app.outcome).toContainText(hash);
});

test("a folder of FDS that is dropped on an example offers its own plan", async ({ app, page }) => {
  const corpus = process.env.MUSTER_CORPUS;
  test.skip(!corpus, "MUSTER_CORPUS is not set.");
  await app.drop(join(String(corpus), "fire/room"));
  await app.button("Take the plan from this FDS run instead").click();
  await expect(app.title).toHaveText("room");
  await expect(page.locator(".fire-fields")).toContainText("over 100% of its area");
});

test("a folder of FDS offers its own plan over an imported building too, in every step", async ({
  app,
  page,
}) => {
  await app.open(corpusFiles("cad/ifc", "duplex.ifc"), "duplex");
  await app.drop(join(String(process.env.MUSTER_CORPUS), "fire/room"));
  const offer = app.button("Take the plan from this FDS run instead");
  await offer.waitFor();
  await app.go("People");
  await offer.click();
  await expect(app.title).toHaveText("room");
  await expect(page.locator(".fire-fields")).toContainText("over 100% of its area");

  // The field keeps the focus, and so shows its help above the button.
  await page.getByLabel("Origin").fill("1, 1");
  await page.keyboard.press("Enter");
  await app.settle();
  await app.button("Show where it lies").click({ delay: 100 });
  await expect(page.getByText("A good fit shows neither")).toBeVisible();
  await expect(page.locator(".field .help:visible")).toHaveCount(0);
  await expect.poll(async () => (await app.pixels("#e02d3c"))[0]).toBeGreaterThan(1000);

  await app.button("Open").click();
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /^duplex/ })
    .click();
  await expect(app.title).toHaveText("duplex");
  await app.go("Plan", "Fire");
  await expect(app.button("Add an FDS folder")).toBeVisible();
});

test("smoke that is drawn by hand grows with the run, rewinds, and incapacitates", async ({
  app,
  page,
}) => {
  await app.open(HALL_FILES, "Two boats");
  await app.go("Plan", "Fire");
  await app.button("Add smoke to a room or a rectangle").click();
  await page.mouse.click(...(await app.onStage(0.5, 0.5)));
  await app.set("Extinction of Smoke 1", "thick");
  await expect(app.alert).toContainText("such as 0 at 30");
  await app.set("Extinction of Smoke 1", "0 at 1; 16 at 4");
  await app.set("Temperature of Smoke 1", "300");
  const hash = await app.finish();
  await expect(app.outcome).toContainText(/Not all out: \d+ incapacitated/);
  await expect(app.outcome).toContainText("there is no required time");
  await expect.poll(async () => (await app.pixels(THICK_SMOKE))[0]).toBeGreaterThan(20_000);
  await app.rewind();
  await expect.poll(async () => (await app.pixels(THICK_SMOKE))[0]).toBeLessThan(500);

  const link = await app.link();
  expect(cliHash(link)).toBe(hash);
  await page.goto(`${link.replace(/\/time=.*/, "")}/time=2/person=3`);
  await expect(page.getByLabel("Selected person")).toContainText(/Dose of heat0\.1\d/);
});
