import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";

import { test } from "./support/app";
import { drawing, HALL_FILES } from "./support/plans";

test.use({ contextOptions: { reducedMotion: "reduce" } });

async function expectAccessible(page: Page, screen: string, part = "html") {
  const { violations } = await new AxeBuilder({ page }).include(part).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect
    .soft(
      serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      screen,
    )
    .toEqual([]);
  expect
    .soft(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), screen)
    .toBe(0);
}

for (const [colorScheme, viewport] of [
  ["light", { width: 1200, height: 760 }],
  ["dark", { width: 375, height: 700 }],
] as const) {
  test(`no screen has a serious finding, ${colorScheme} and ${viewport.width} pixels wide`, async ({
    ship: app,
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(viewport);
    await app.open(HALL_FILES, "Two boats");
    await app.finish();
    await app.unfoldView();
    await app.button("Diagnosis").click();
    await expectAccessible(page, "the result");
    for (const [step, tab] of [
      ["Plan", "Ways out"],
      ["Plan", "Fire"],
      ["People"],
      ["Run"],
    ] as const) {
      await app.go(step, tab);
      // A phone first shows the run without its panel.
      if (step === "Run") await app.go(step);
      await expectAccessible(page, tab ?? step, ".side-panel");
    }
    for (const dialog of ["Open", "Share", "Download the results"]) {
      await app.button(dialog).click();
      await expect(page.getByRole("dialog")).toBeVisible();
      await expectAccessible(page, dialog);
      await page.keyboard.press("Escape");
    }
    await app.go("Plan", "Drawing");
    await expectAccessible(page, "the editor");
    await app.go("Check", "Many runs");
    await app.set("Runs of each case", "3");
    await app.button("Do 3 runs").click();
    await expect(page.getByText("All 3 runs done")).toBeVisible();
    await expectAccessible(page, "a study");
    await app.go("Improve");
    await page.getByLabel("Send zones").check();
    await app.button("Search").click();
    await page.getByRole("listitem", { name: /Best so far|Proposal 1/ }).waitFor();
    await expectAccessible(page, "a search");
    await app.go("Report");
    await expectAccessible(page, "the reports", ".side-panel");
    await app.open({ "flat.png": drawing() }, "flat");
    await page.getByRole("button", { name: /^Exit 1/ }).click();
    await expectAccessible(page, "a review with a selection");
    await page.keyboard.press("Escape");
    await app.go("Check");
    await app.finish();
    await expectAccessible(page, "a result with guesses");
  });
}

test("with reduced motion nothing moves until it is asked to", async ({ ship: app }) => {
  await app.settle();
  await expect(app.button("Play")).toBeEnabled();
  expect(await app.seconds()).toBe(0);
  await app.page.keyboard.press("Space");
  await expect.poll(() => app.seconds()).toBeGreaterThan(0);
});

test("a doorway is selected and shut by keys alone", async ({ app, page }) => {
  await app.open({ "flat.png": drawing() }, "flat");
  const inMetres = await app.fitted(400, 300);
  const [canvas, card] = [page.locator(".stage > canvas"), page.getByLabel("Selection")];
  const [door, cross] = [await app.onPlan(inMetres(114, 163)), await app.onStage(0.5, 0.5)];
  await canvas.focus();
  // With Shift, an arrow moves the plan by four pixels.
  for (const [axis, key] of ["Shift+ArrowLeft", "Shift+ArrowDown"].entries()) {
    for (let left = Math.abs(door[axis] - cross[axis]); left > 2; left -= 4)
      await page.keyboard.press(key);
  }
  await page.keyboard.press("Enter");
  await expect(card).toBeFocused();
  for (const key of ["Tab", "Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await expect(card.getByRole("button", { pressed: true })).toHaveText("Shut");
  await page.keyboard.press("Escape");
  await expect(canvas).toBeFocused();
});

test("a wall is drawn and a line measured by keys alone", async ({ app, page }) => {
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
    await app.settle();
  };
  await app.open(HALL_FILES, "Two boats");
  const canvas = page.locator(".stage > canvas");
  while (!(await canvas.evaluate((own) => own === document.activeElement)))
    await page.keyboard.press("Tab");
  await expect(page.getByText("Enter clicks at the cross")).toBeVisible();
  await press("n", "ArrowUp", "Enter", "ArrowDown", "Shift+ArrowDown", "Enter");
  await expect(page.getByText("Line 1").first()).toBeVisible();

  const before = await app.finish();
  await press("p");
  await canvas.focus();
  // Right across the hall, which leaves only ten seats within reach.
  await press(
    "l",
    "ArrowUp",
    "ArrowUp",
    "Enter",
    "ArrowDown",
    "ArrowDown",
    "ArrowDown",
    "ArrowDown",
    "Enter",
    "p",
  );
  expect(await app.finish()).not.toBe(before);
  await expect(app.outcome).toContainText("Exits full");
});
