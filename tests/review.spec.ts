import { expect } from "@playwright/test";

import { type App, cliHash, corpus, saved, test } from "./support/app";
import { drawing, FAR_EXIT, HALL_FILES, plan, ZONE } from "./support/plans";

const FLAT = { "flat.png": drawing() };

/** A hall of 30 by 8 m, cut at 15 m by a wall with a gap from 3 to 4.2 m. */
const TWO_ROOMS = {
  ...HALL_FILES,
  "hall.png": plan(300, 80, [
    ZONE,
    [3, 280, 0, 290, 10],
    FAR_EXIT,
    [0, 149, 0, 152, 30],
    [0, 149, 42, 152, 80],
  ]),
};

const card = ({ page }: App) => page.getByRole("region", { name: "Selection" });
const kind = (app: App) => card(app).getByRole("button", { pressed: true });

async function click(app: App, point: number[]) {
  await app.page.mouse.click(...(await app.onPlan(point)));
  await app.settle();
}

for (const name of ["example", "example2", "example3", "example4"]) {
  test(`${name}.png goes from the drop to a result in at most five actions`, async ({
    app,
    page,
  }) => {
    const path = saved(corpus("drawings", `${name}.png`));
    // The page counts, so that a helper cannot hide an action.
    await page.evaluate(() => {
      const { dataset } = document.body;
      const count = () => (dataset.actions = String(Number(dataset.actions ?? 0) + 1));
      for (const type of ["drop", "pointerdown", "keydown"]) addEventListener(type, count, true);
    });
    await app.drop(path);
    await expect(page.getByRole("region", { name: "Review" })).toBeVisible();
    await app.go("Run");
    await app.finish();
    expect(Number(await page.locator("body").getAttribute("data-actions"))).toBeLessThanOrEqual(5);
    await expect(page.locator(".verdict.unsure")).toContainText("All out in");
    await expect(app.outcome).toContainText(/Not confirmed: scale, walls, .*exits, uses/);
    await app.button("Rooms").click();
    await expect(page.getByRole("table", { name: "Rooms" })).not.toContainText("no way out");
  });
}

test("guesses stay beside the result, in a link and after a reload, until they are confirmed", async ({
  app,
  page,
}) => {
  await app.open(FLAT, "flat");
  const review = page.getByRole("region", { name: "Review" });
  await review.getByRole("heading", { name: "Walls 2 doorways, 2 windows" }).hover();
  await expect(page.locator(".marks .lit")).toHaveCount(4);
  await app.button("Confirm walls").click();
  await page.getByLabel("Use of all occupied rooms").selectOption("Classroom");
  await expect(review).toContainText("1.86 m² a person");
  await app.go("Run");
  const hash = await app.finish();
  await expect(page.getByText("Not confirmed")).toHaveCount(1);
  const standing = page.getByText("Not confirmed: scale, exits, uses");
  await expect(page.getByText("Saved in this browser")).toBeVisible();
  await page.reload();
  await expect(standing).toBeVisible();

  const link = await app.link();
  expect(cliHash(link)).toBe(hash);
  await page.goto("about:blank");
  await app.visit(link);
  await expect(standing).toBeVisible();
  await app.button("Review").click();
  await app.button("Measure a length").click();
  const inMetres = await app.fitted(400, 300);
  await click(app, inMetres(114, 163));
  await page.getByLabel("Real length").fill("1.4");
  await app.button("Set the scale").click();
  await expect(review.getByRole("heading", { name: "Scale" })).toContainText("20 × 15 m");
  await app.button("Confirm exits").click();
  await app.button("Confirm uses").click();
  await app.go("Run");
  await app.finish();
  await expect(page.locator(".verdict.good")).toBeVisible();
  await expect(page.getByText(/Not confirmed|no pre-movement time/)).toHaveCount(0);
});

test("one press changes an opening of a drawing, and a room takes a use or a number", async ({
  app,
  page,
}) => {
  await app.open(FLAT, "flat");
  const inMetres = await app.fitted(400, 300);
  await click(app, inMetres(125, 34));
  await expect(card(app).getByRole("group").getByRole("button")).toHaveText([
    "Exit",
    "Window",
    "Wall",
  ]);
  await card(app).getByRole("button", { name: "Exit" }).click();
  await expect(page.locator(".exit-label")).toHaveCount(2);
  await expect(kind(app)).toHaveText("Exit");

  await click(app, inMetres(114, 163));
  for (const name of ["Shut", "Window", "Doorway"]) {
    await card(app).getByRole("button", { name }).click();
    await expect(kind(app)).toHaveText(name);
  }
  await card(app).getByRole("button", { name: "Wall" }).click();
  await expect(page.getByText("1 doorway, 1 window")).toBeVisible();
  await page.keyboard.press("Control+z");
  await expect(kind(app)).toHaveText("Doorway");

  await click(app, inMetres(340, 60));
  await card(app).getByLabel("Use").selectOption("Ship's cabin, at night");
  await expect(card(app).getByLabel("People")).toHaveValue("2");
  await app.set("People", "7");
  await expect(page.locator(".zone-label.picked")).toHaveText(/^Room 2\s.* m²,?\s7 people$/);
});

test("a doorway of a colour-coded plan is resized, moved and added, and named in the result", async ({
  app,
  page,
}) => {
  await app.open(TWO_ROOMS, "Two boats");
  await app.go("Plan", "Drawing");
  await app.button("Select").click();
  await app.fitted(300, 80);
  await page.getByLabel("Room or opening").selectOption("Doorway 1");
  const width = page.getByLabel("Clear width");
  await expect(width).toHaveValue("1.2");
  await app.set("Clear width", "20");
  await expect(app.alert).toContainText("past the end of its wall");
  await app.set("Clear width", "0,8");
  await expect(width).toHaveValue("0.8");

  const expectMiddleAt = async (metres: number) => {
    await app.settle();
    const box = await page.locator(".marks .picked polygon").boundingBox();
    const [, wanted] = await app.onPlan([15, metres]);
    expect(Math.abs((box?.y ?? NaN) + (box?.height ?? NaN) / 2 - wanted)).toBeLessThan(1.5);
  };
  await app.drag([15, 3.6], [16, 5.6], () => expectMiddleAt(5.6));
  await expectMiddleAt(5.6);
  for (let press = 0; press < 3; press++) await page.keyboard.press("ArrowDown");
  await expect(() => expectMiddleAt(5.9)).toPass();

  await page.keyboard.press("c");
  await click(app, [15, 1.5]);
  await expect(width).toHaveValue("0.9");
  await card(app).getByRole("button", { name: "Shut" }).click();
  await expect(kind(app)).toHaveText("Shut");

  await app.go("Run");
  await app.finish();
  await expect(app.outcome).toContainText("no pre-movement time");
  await app.button("Passages").click();
  const worst = page.getByRole("table", { name: "Passages" }).getByRole("row").nth(1);
  await expect(worst).toHaveText(/^Door 1Room 1, Saloon0\.8 m30[\d.]+\/s\d+$/);
  await worst.hover();
  await expect(page.locator(".marks text")).toHaveText("Door 1");
});
