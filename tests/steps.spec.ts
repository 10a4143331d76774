import { expect } from "@playwright/test";

import { test } from "./support/app";
import { drawing, HALL_FILES } from "./support/plans";

test("the keyboard alone leads from a picture through the steps to a report", async ({
  app,
  page,
}) => {
  const current = page.getByRole("navigation").locator("[aria-current=step]");
  const goOn = async (step: string) => {
    await app.button(`Next: ${step}`).press("Enter");
    await expect(current).toContainText(step);
    await expect(page.getByRole("heading", { name: step, exact: true })).toBeFocused();
  };
  await app.open({ "flat.png": drawing() }, "flat");
  await expect(current).toContainText("Plan");
  await goOn("People");
  await goOn("Run");
  await expect(page.getByText("People move by the calibrated model")).toBeVisible();
  await goOn("Check");
  await app.button("Finish the run").press("Enter");
  await expect(page.locator(".checks")).toContainText(/4 guesses to confirm.*Hand calculation/);
  await goOn("Improve");
  await goOn("Report");
  await app.button("Do 20 runs").press("Enter");
  await expect(page.getByText("All 20 runs done")).toBeVisible({ timeout: 60_000 });
  const [report] = Object.values(await app.download("Save the report"));
  expect(String(report)).toContain("Study of flat");

  await app.go("People");
  await app.set("Occupancy", "2");
  await app.go("Report");
  await expect(page.getByText("What is open now differs")).toBeVisible();
  await app.button("Study the open plan anew").press("Enter");
  await expect(page.getByText(/\b20 runs/)).toBeVisible();
  await expect(page.getByText("What is open now differs")).toHaveCount(0);
  await app.button("Close the panel").press("Enter");
  await expect(current).toBeFocused();
});

test("a warning stays beside the answer when the panel is closed, and Check has it in full", async ({
  app,
  page,
}) => {
  await app.open(HALL_FILES, "Two boats");
  await app.go("People");
  await app.set("People in Saloon", "120");
  const warning = await page.locator(".pinned-warnings .warning").first().innerText();
  await app.button("Close the panel").click();
  await app.outcome.getByText(/^\d warnings?$/).click();
  await expect(app.outcome.getByText(warning)).toBeVisible();
  await app.go("Check");
  await expect(page.locator(".checks")).toContainText(warning);
  await expect(page.locator(".checks")).toContainText("The model is not calibrated");
});

test("the last step that was pressed shows, however soon it follows the editor", async ({
  app,
  page,
}) => {
  await page.getByRole("navigation").evaluate(async ({ children }) => {
    for (const position of [0, 1]) {
      (children[position] as HTMLElement).click();
      await new Promise((done) => setTimeout(done));
    }
  });
  await app.settle();
  await expect(page.getByLabel("Occupancy")).toBeVisible();
  await expect(app.button("Run to the end")).toBeVisible();
});

test("a step that is chosen while a plan loads stays", async ({ app, page }) => {
  const current = page.getByRole("navigation").locator("[aria-current=step]");
  let release = () => {};
  const held = new Promise<void>((done) => (release = done));
  await page.context().route(/hall/, async (route) => {
    await held;
    await route.continue();
  });
  await app.choose("Concert hall");
  await app.button("Check").click();
  await expect(app.title).not.toHaveText("Concert hall");
  release();
  await expect(app.title).toHaveText("Concert hall");
  await app.settle();
  await expect(current).toContainText("Check");

  await app.open(HALL_FILES, "Two boats");
  await expect(current).toContainText("Run");
});

test("one field sets the pre-movement time of all rooms, and their uses give it back", async ({
  app,
  page,
}) => {
  await app.open({ "flat.png": drawing() }, "flat");
  await app.go("People");
  await page.getByLabel("Use of all occupied rooms").selectOption("dwelling");
  const [fields, figures] = [
    page.getByLabel("Response time", { exact: true }),
    page.locator(".use summary").first(),
  ];
  await expect(fields).toHaveValue("log 300 to 600");
  await expect(figures).toContainText("98% start after 300 to 600 s");

  await app.set("Response time", "log 1 to 2 min");
  await expect(figures).toContainText("98% start after 60 to 120 s");
  await app.set("Response time", "5");
  await expect(figures).toContainText("they start after 5 s");
  await app.finish();
  expect(await app.seconds()).toBeLessThan(60);

  await app.unfold("Arrivals");
  await page
    .getByText(/^Those in/)
    .first()
    .click();
  await fields.nth(1).fill("20");
  await fields.nth(1).press("Enter");
  await expect(fields.first()).toHaveValue("");
  await expect(figures).toContainText("their start differs by zone");
  await app.button("Take the times from the uses").click();
  await expect(fields.first()).toHaveValue("log 300 to 600");
  await expect(fields.nth(1)).toHaveValue("log 300 to 600");
});
