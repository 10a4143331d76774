import { expect } from "@playwright/test";
import { decode } from "fast-png";

import { cliHash, corpus, saved, test } from "./support/app";
import { FAR_EXIT, HALL, HALL_FILES, NEAR_EXIT, plan, ZONE } from "./support/plans";

const [HIGHLIGHT, FAULT] = ["#ffb300", "#e02d3c"];

test("a drawing takes its scale from a dimension line, and can be read anew", async ({
  app,
  page,
}) => {
  await app.open(corpus("drawings", "example2.png"), "example2");
  const inMetres = await app.fitted(884, 772);
  // The dimension line down the left reads 1375 cm.
  await app.button("Measure a length").click();
  await app.drag(inMetres(55, 40), inMetres(50, 730));
  await page.getByLabel("Real length").fill("13,75");
  await app.button("Set the scale").click();
  await expect(
    page.getByRole("heading", { name: /^Scale picture 17\.\d × 15\.\d m$/ }),
  ).toBeVisible();
  await expect(app.button("Scale confirmed")).toBeVisible();

  await app.button("Confirm walls").click();
  await page.getByText("Read the drawing anew").click();
  await page.getByLabel("Clean-up").fill("4");
  await expect(app.button("Confirm walls")).toBeVisible();
  await app.button("Undo").click();
  await expect(app.button("Walls confirmed")).toBeVisible();
});

test("a room drawn on a blank sheet runs, and exports by the index rule", async ({ app, page }) => {
  await app.button("Open").click();
  await app.button("Draw").click();
  await expect(app.title).toHaveText("New plan");
  await app.button("Rectangle").click();
  await page.getByLabel("Outline").check();
  await app.drag([5, 5], [20, 15], () =>
    expect(page.locator(".sketch-size")).toHaveText(/^15(\.\d)? × (10|9\.9\d)(\.\d)? m$/),
  );
  await page.getByLabel("Outline").uncheck();
  await app.button("Ellipse").click();
  await app.drag([16, 9], [18, 11]);
  await app.button("Spawn zone").click();
  await app.button("Fill").click();
  await app.drag([8, 8], [8, 8]);
  await app.button("Exit").click();
  await app.button("Brush").click();
  await page.getByLabel("Width").fill("1.2");
  await app.drag([20, 9.5], [20, 10.5]);
  await app.set("Name of Exit 1", "East door");
  await app.go("Run");
  const hash = await app.finish();
  await expect(app.outcome).toContainText(/All out.*East door\d\d/s);

  await app.button("Share").click();
  const files = {
    ...(await app.download("Scenario (.toml)")),
    ...(await app.download("Plan (.png)")),
  };
  expect(cliHash(saved(files))).toBe(hash);
  const { data, width, depth } = decode(files["New-plan.png"]);
  const indexAt = ([x, y]: number[]) => {
    const bit = (Math.floor(y / 0.05) * width + Math.floor(x / 0.05)) * depth;
    return (data[bit >> 3] >> (8 - depth - (bit % 8))) & (2 ** depth - 1);
  };
  expect(
    [
      [5.1, 8],
      [17, 10],
      [2, 2],
      [8, 8],
      [20, 10],
    ].map(indexAt),
  ).toEqual([0, 0, 1, 2, 3]);
});

test("closing a door changes the run, and undo and redo bring each back", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  const open = await app.finish();
  await app.go("Plan", "Drawing");
  await app.button("Wall").click();
  await app.drag([2, -0.5], [2, 8.5], () =>
    expect(page.locator(".sketch-size")).toHaveText(/^(9|8\.9\d|9\.0\d) m$/),
  );
  await page.keyboard.press("Space");
  const closed = await app.finish();
  await expect(app.outcome.getByRole("listitem")).toHaveText(["Near0/ 10", "Far30/ 100"]);
  for (const [keys, hash] of [
    ["Control+z", open],
    ["Control+Shift+z", closed],
  ]) {
    await page.keyboard.press(keys);
    await app.settle();
    await app.rewind();
    expect(await app.finish()).toBe(hash);
  }
});

test("the legend gives areas and roles, lights a colour up, and changes its role", async ({
  app,
  page,
}) => {
  await app.open({ "hall.png": HALL }, "hall");
  const rows = page.locator(".legend li");
  await expect(rows.locator("small").first()).toHaveText("200 m²");
  await expect(page.getByLabel("Role of #ff00ff")).toHaveValue("zone");
  await expect(page.getByText(/taken for 1 spawn zone and 2 exits/)).toBeVisible();
  const lit = async (row: number) => {
    await rows.nth(row).hover();
    await app.settle();
    return (await app.pixels(HIGHLIGHT))[0];
  };
  // The zone has 36 m², and an exit 2.
  expect((await lit(1)) / (await lit(2))).toBeCloseTo(18, -1);

  await page.getByLabel("Role of #00c800").selectOption("Wall");
  await app.settle();
  await app.go("Run");
  await app.finish();
  await expect(app.outcome.getByRole("listitem")).toHaveText([/^Exit 2\d\d$/]);
});

test("one colour's patches split into separate exits", async ({ app, page }) => {
  await app.open({ "hall.png": plan(300, 80, [ZONE, NEAR_EXIT, [3, 290, 30, 300, 50]]) }, "hall");
  await app.button("Split in 2").click();
  await expect(page.locator(".exit-label b")).toHaveText(["Exit 1.1", "Exit 1.2"]);
});

test("26 boats one colour step apart stay distinct", async ({ app, page }) => {
  await app.open(corpus("ship-11-decks", "ship_deck_04.png"), "ship_deck_04");
  await expect(page.getByLabel(/^Seats at/)).toHaveCount(26);
});

test("before a run, the plan shows what has no way out and which gaps are too narrow", async ({
  app,
  page,
}) => {
  const cupboard = plan(300, 80, [
    ZONE,
    NEAR_EXIT,
    FAR_EXIT,
    [0, 40, 30, 70, 31],
    [0, 70, 0, 71, 31],
    [0, 39, 0, 40, 31],
    [2, 50, 30, 53, 31],
  ]);
  await app.open({ ...HALL_FILES, "hall.png": cupboard }, "Two boats");
  await app.rewind();
  await expect(page.getByText(/No way out: 6(\.\d+)? m²/)).toBeVisible();
  await expect(page.getByText("1 gap too narrow")).toBeVisible();
  const [ring, stripes] = await app.pixels(FAULT, "#e8626d");
  expect(ring).toBeGreaterThan(15);
  expect(stripes).toBeGreaterThan(1000);
  await app.finish();
  await expect(app.outcome).toContainText("All out");
});
