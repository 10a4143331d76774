import { expect } from "@playwright/test";

import { type App, cli, cliHash, saved, test } from "./support/app";
import { HALL_FILES, plan, type Rectangle } from "./support/plans";

const ZONE: Rectangle = [2, 10, 45, 60, 75];
const STAIR: Rectangle = [4, 40, 10, 90, 22];
const CAR: Rectangle = [5, 100, 50, 120, 70];

/** Four floors of 12 by 8 m, with a walked stair from each to the next. `more` is added to its file. */
function house(more: string) {
  const stair = (floor: number) =>
    `{ floor = ${floor}, to = ${floor + 1}, index = 4, foot = [4, 6.4], head = [9, 6.4] }`;
  return {
    "house.toml": `version = 1
name = "House"
metres_per_pixel = 0.1
preset = "measured"
floors = [{ image = "0.png" }, { image = "1.png" }, { image = "1.png" }, { image = "3.png" }]
exits = [{ name = "Door", index = 3 }]
stairs = [${[0, 1, 2].map(stair).join(", ")}]
${more}`,
    "0.png": plan(120, 80, [[3, 0, 30, 5, 50], STAIR, CAR]),
    "1.png": plan(120, 80, [STAIR, CAR]),
    "3.png": plan(120, 80, [ZONE, CAR]),
  };
}

const WITH_A_LIFT = house(`spawns = [{ floor = 3, index = 2, count = 4 }]
lifts = [{ name = "Lift", index = 5, floors = [0, 1, 2, 3] }]`);

/** Where a point of the house is on the page, by the labels that stand at the floors' corners. */
async function inHouse(app: App, floor: number, [x, y]: number[]): Promise<[number, number]> {
  const corner = await app.page.locator(".floor-label").nth(floor).boundingBox();
  const bar = app.page.locator(".scale-bar");
  const scale = ((await bar.boundingBox())?.width ?? NaN) / parseFloat(await bar.innerText());
  if (!corner) throw new Error("That floor has no label.");
  return [corner.x + x * scale, corner.y + corner.height + (8 - y) * scale];
}

test("a stair is drawn with one drag, and repeated up all floors", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  await app.go("Plan", "Drawing");
  for (const name of ["Floor 2", "Floor 3"]) {
    await app.button("Add a floor like this").click();
    await expect(page.getByLabel("Name of this floor")).toHaveValue(name);
  }
  await app.settle();
  await app.button("Spawn zone").click();
  await app.drag([20, 5], [22, 7]);
  await page.getByLabel("Floor", { exact: true }).selectOption("Floor 1");
  await app.button("Stair").click();
  await page.getByLabel("Kind of stair", { exact: true }).selectOption("Half-turn");
  await app.settle();
  // The lowest of three floors starts 26 m down the sheet.
  await app.drag([22, 31], [23.5, 31]);
  await expect(page.locator(".way-note")).toContainText("from Floor 1 to Floor 2 and back");
  await app.button("Repeat Stair 1 up all floors").click();
  await expect(app.button("Repeat up all floors")).toBeHidden();
  await page.getByLabel("Floor", { exact: true }).selectOption("Floor 2");
  await expect(page.locator(".zone-label")).toContainText(["↓ Floor 1", "↑ Floor 3"]);
  await app.go("Run");
  const hash = await app.finish();
  await expect(page.locator(".people-out")).toHaveText(/^(3[23]) of \1 out/);
  expect(cliHash(await app.link())).toBe(hash);
});

test("a wheelchair that is left waiting is no success, until a lift is drawn", async ({
  app,
  page,
}) => {
  const spawns = "spawns = [{ floor = 3, index = 2, count = 1, mix.wheelchair = 1 }]";
  await app.open(house(`${spawns}\ntarget_time = 600`), "House");
  await app.finish();
  await expect(page.locator(".verdict.bad")).toHaveText("Not all out: 1 awaits rescue");
  await expect(page.locator(".legends")).toContainText("1 waiting for rescue");

  await app.go("Plan", "Drawing");
  await app.button("Lift").click();
  await app.settle();
  await app.drag([9, 44], [11, 46]);
  await app.button("Repeat on every floor").click();
  await expect(page.getByText("4 floors, over a rise of 9.00 m")).toBeVisible();
  await app.go("Run");
  await app.finish();
  await expect(page.locator(".verdict.good")).toContainText("All out in");
});

test("clicks and measures land on their floor among those side by side", async ({ app, page }) => {
  await app.open(WITH_A_LIFT, "House");
  await app.rewind();
  const [[left, top], [right, level]] = [
    await inHouse(app, 3, [0, 0]),
    await inHouse(app, 2, [0, 0]),
  ];
  expect([right > left, level]).toEqual([true, top]);

  await page.mouse.click(...(await inHouse(app, 2, [11, 2])));
  await expect(page.getByText("Shut Lift at")).toBeVisible();
  // The highest floor shows the stair that comes up to it.
  await page.mouse.click(...(await inHouse(app, 3, [6.5, 6.4])));
  await expect(page.getByText("Shut Stair 3 at")).toBeVisible();

  const [from, to] = [await inHouse(app, 2, [2, 1]), await inHouse(app, 2, [2, 4])];
  await page.keyboard.press("n");
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 2 });
  const line = await page.locator(".measures path").boundingBox();
  expect(Math.hypot((line?.x ?? NaN) - to[0], (line?.y ?? NaN) - to[1])).toBeLessThan(8);
});

test("a link keeps the floors' columns, and one from before those has one", async ({
  app,
  page,
  baseURL,
}) => {
  const link = cli("link", saved(WITH_A_LIFT), "--page", String(baseURL)).trim();
  for (const [ending, columns] of [
    ["", 1],
    ["/columns=4", 4],
  ] as const) {
    await page.goto("about:blank");
    await app.visit(`${link}/time=0.5/frame=6,4,100,100,0${ending}`);
    await expect(page.locator("time")).toHaveText("0:00.5");
    await app.settle();
    const lefts = await page
      .locator(".floor-label")
      .evaluateAll((all) => all.map(({ style }) => style.left));
    expect(new Set(lefts).size).toBe(columns);
    expect(await app.link()).toMatch(new RegExp(`/frame=6,4,[\\d.,]*${ending}$`));
  }
});

test("the settings make an escalator, raise a floor and take one from a lift", async ({
  app,
  page,
}) => {
  await app.open(WITH_A_LIFT, "House");
  await app.go("Plan", "Ways out");
  for (const group of [
    "Floors, stairs and lifts",
    "Elevations",
    "Stair 1",
    "Lift",
    "Floors served",
  ])
    await page.locator("summary", { hasText: new RegExp(`^${group} $`) }).click();
  await page.getByLabel("Kind of Stair 1").selectOption("Escalator, down");
  await app.button("Do not stop at Floor 2").click();
  await app.set("Elevation of Floor 4", "9.1");
  await expect(page.locator(".way-note")).toContainText([
    "3 floors, over a rise of 9.10 m",
    "from Floor 2 to Floor 1; running at 0.5 m/s",
  ]);
});
