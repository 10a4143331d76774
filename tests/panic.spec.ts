import { expect } from "@playwright/test";

import { cli, cliHash, test } from "./support/app";
import { HALL_FILES } from "./support/plans";

test("ants are shown in millimetres, by behaviour, with the command line's state", async ({
  app,
  page,
}) => {
  await app.unfoldView();
  await app.example("Ants in a square, exit at the corner");
  await expect(page.locator(".scale-bar")).toHaveText(/^\d+ mm$/);
  await page.getByLabel("Colour").selectOption("Behaviour");
  await expect(page.locator(".ramp-key")).toContainText("Collision");
  expect(await app.finish()).toBe(cliHash("example:ants-corner"));
  await expect(app.outcome).toContainText("Enough out");
  expect((await app.pixels("#e8730c"))[0]).toBeGreaterThan(500);

  await app.go("People");
  await expect(page.getByLabel("Walking speed")).toHaveValue("12");
  await app.set("Walking speed", "8 to 10");
  expect(cli("check", await app.link())).toContain("speed = [0.008, 0.01]");
});

test("a rush injures people, who are counted, charted and marked", async ({ app, page }) => {
  await app.unfoldView();
  await app.example("Helbing's room");
  await app.unfold("When the run ends");
  await app.set("Time limit", "15");
  await page.getByLabel("Colour").selectOption("Pressure");
  await page.getByLabel("Overlay").selectOption("Peak pressure");
  await page.getByLabel("Chart", { exact: true }).selectOption("Injured");
  expect(await app.finish()).toBe(cliHash("example:panic-room", "--set", "duration=15"));
  await expect(app.outcome).toContainText(/\d+ injured/);
  await expect(page.getByRole("button", { name: /^First injury at/ })).toBeVisible();
  expect((await app.pixels("#e02d3c"))[0]).toBeGreaterThan(100);
});

test("a danger drawn on the plan closes the exit that it covers", async ({ app, page }) => {
  await app.unfoldView();
  await app.open(HALL_FILES, "Two boats");
  await app.button("Place a danger").click();
  await page.mouse.move(...(await app.onStage(0.05, 0.5)));
  await page.mouse.down();
  await page.mouse.move(...(await app.onStage(0.1, 0.5)), { steps: 3 });
  await page.mouse.up();
  await expect(page.locator(".exit-label", { hasText: "Near" })).toContainText("0, shut");
  await page.getByLabel("Contagion").check();
  await page.getByLabel("Colour").selectOption("Panic");
  await app.rewind();
  const hash = await app.finish();
  await expect(app.outcome).toContainText(/All out.*Far\s*30/);
  expect(cliHash(await app.link())).toBe(hash);
});
