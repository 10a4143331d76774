import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "@playwright/test";
import { cliHash, corpus, saved, test } from "./support/app";
import { HALL_FILES } from "./support/plans";

function wholeFolder(name: string) {
  corpus(name);
  return corpus(name, ...readdirSync(join(process.env.MUSTER_CORPUS ?? "", name)));
}

test("a school shows all floors or one, each with its head count", async ({ app, page }) => {
  await app.example("A school of three storeys");
  await app.rewind();
  const labels = page.locator(".floor-label");
  await expect(labels).toHaveText(["Ground floor 200", "First floor 250", "Second floor 250"]);
  await page.getByLabel("Floor", { exact: true }).selectOption("First floor");
  await expect(labels).toHaveText(["First floor 250"]);
  expect(await app.finish()).toBe(cliHash("example:school"));
});

test("the authors' floors open from their own files", async ({ app, page }) => {
  const { "config1.conf": conf, ...images } = wholeFolder("two-floors");
  await app.open({ "config1.conf": conf, ...images }, "config1");
  expect(await app.finish()).toBe(cliHash(saved({ "config1.conf": conf, ...images })));
  await app.open(wholeFolder("ship-11-decks"), "run1_standard_small_outflow");
  await expect(page.locator(".floor-label")).toHaveCount(11);
  await expect(page.locator(".people-out")).toContainText("of 4,400 out");
});

test("a click shuts an exit, and the link plays that again", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  await app.rewind();
  await page.keyboard.press(".");
  await expect(page.locator("time")).toHaveText("0:00.1");
  for (
    let across = 0.026;
    across < 0.06 && !(await page.getByText(/Shut Near at/).isVisible());
    across += 0.006
  ) {
    await page.mouse.click(...(await app.onStage(across, 0.5)));
    await app.settle();
  }
  // While paused, it asks first.
  await expect(page.getByText("Saved in this browser")).toBeVisible();
  expect(cliHash(await app.link())).toBe(cliHash(saved(HALL_FILES)));
  await page.keyboard.press("Escape");
  await app.button("Shut it").click();
  await expect(page.getByText(/Near shuts at/)).toBeVisible();
  const hash = await app.finish();
  await expect(page.locator(".exit-label", { hasText: "Near" })).toContainText("0, shut");
  expect(cliHash(await app.link())).toBe(hash);
});

test("the editor adds a floor and joins it by a queue stair", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  await app.go("Plan", "Drawing");
  await app.button("Add a floor like this").click();
  await expect(page.getByLabel("Name of this floor")).toHaveValue("Floor 2");
  await app.settle();
  await app.button("Spawn zone").click();
  await app.drag([20, 3], [24, 6]);
  await app.button("Stair").click();
  await page.getByLabel("Kind of stair", { exact: true }).selectOption("Queue");
  await app.drag([14, 3], [16, 5]);
  await page.getByLabel("Stair 1 leads to").selectOption("Nowhere");
  await expect(page.getByText("1 flight leads nowhere")).toBeVisible();
  await page.getByLabel("Stair 1 leads to").selectOption("Floor 1");
  await app.go("Run");
  const hash = await app.finish();
  await expect(page.locator(".people-out")).toHaveText(/^(3[67]) of \1 out/);
  expect(cliHash(await app.link())).toBe(hash);
});

test("a folder that is dropped opens with its files", async ({ app, page }) => {
  const folder = dirname(saved(HALL_FILES));
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const)
    await browser.send("Input.dispatchDragEvent", { type, x: 400, y: 300, data });
  await expect(app.title).toHaveText("Two boats");
});
