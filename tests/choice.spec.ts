import { expect } from "@playwright/test";

import { cli, cliHash, saved, test } from "./support/app";
import { HALL_FILES } from "./support/plans";

test("each model gives the command line's state, and shows only its own parameters", async ({
  app,
  page,
}) => {
  await app.open(HALL_FILES, "Two boats");
  await app.unfold("Advanced", "Movement in detail");
  await expect(page.getByLabel("Relaxation time")).toBeVisible();
  for (const [movement, choice] of [
    ["social-force", "quickest"],
    ["potential", "best-response"],
  ]) {
    await page.getByLabel("Movement", { exact: true }).selectOption(movement);
    await page.getByLabel("Exit choice").selectOption(choice);
    await app.settle();
    const settings = ["--set", `movement.model=${movement}`, "--set", `choice.model=${choice}`];
    await app.rewind();
    expect(await app.finish()).toBe(cliHash(saved(HALL_FILES), ...settings));
  }
  await expect(page.getByLabel("Relaxation time")).toHaveCount(0);
  await expect(page.getByLabel("Range of walls")).toHaveValue("1.5");
  await expect(page.getByRole("img", { name: "Chart: Changes of mind so far" })).toBeVisible();
  await expect(app.outcome).toContainText(/\d+ changes? of mind/);
});

test("routes that see crowds can be switched off, and that survives a link", async ({
  app,
  page,
}) => {
  await app.open(HALL_FILES, "Two boats");
  const routes = page.getByLabel("Routes that see crowds");
  await app.unfold("Advanced");
  await expect(routes).toHaveCount(0);
  await app.button("Use the calibrated model").click();
  await expect(routes).toBeChecked();
  await routes.click();
  await expect(routes).not.toBeChecked();
  await app.settle();
  await app.rewind();
  const settings = ["--set", "preset=measured", "--set", "choice.live_routes=false"];
  expect(await app.finish()).toBe(cliHash(saved(HALL_FILES), ...settings));
  expect(cli("check", await app.link())).toContain("live_routes = false");
});

test("a zone can be given its own familiarity", async ({ ship: app, page }) => {
  await app.unfold("Advanced");
  await page.getByLabel("Exit choice").selectOption("best-response");
  await page.getByText("Exit choice in detail").click();
  await page.getByText("Among those in Cabins").click();
  await app.set("Familiarity of Boat 2 in Cabins", "0,25");
  expect(cli("check", await app.link())).toContain('"Boat 2" = 0.25');
});

test("overlays show who can see an exit, and the potential", async ({ app, page }) => {
  await app.unfoldView();
  await app.example("Three doors behind pillars");
  await app.rewind();
  await page.getByLabel("Overlay").selectOption("Who can see");
  await page.getByLabel("Exit", { exact: true }).selectOption("Middle");
  await app.settle();
  // The middle door's colour, and the grey of those in a pillar's shadow.
  const [seeing, blind] = await app.pixels("#e8730c", "#77828d");
  // The pillar hides about half of the room.
  expect(Math.abs(seeing / (seeing + blind) - 0.5)).toBeLessThan(0.15);

  const floors = [];
  for (const name of ["Potential", "Potential with people"]) {
    await page.getByLabel("Overlay").selectOption(name);
    await expect(page.locator(".ramp-key")).toContainText("m²/s²");
    await app.settle();
    floors.push(await page.locator(".stage canvas").screenshot());
  }
  expect(floors[0].equals(floors[1])).toBe(false);
});
