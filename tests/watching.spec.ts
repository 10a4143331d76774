import { expect } from "@playwright/test";

import { test } from "./support/app";
import { HALL_FILES } from "./support/plans";

const [NEAR_PEOPLE, FAR_PEOPLE, OPEN_NEAR_EXIT, FLOOR] = [
  "#1f6fd0",
  "#e8730c",
  "#4c8cd9",
  "#ffffff",
];

test("opens on the ship, already evacuating", async ({ ship: app, page }) => {
  await expect(app.title).toHaveText("Cruise ship, boat deck");
  await expect(page.locator("[aria-current=step]")).toContainText("Run");
  await app.button("Close the panel").click();
  await expect(page.locator(".exit-label")).toHaveCount(8);
  await expect(page.locator(".exit-label").nth(2)).toHaveText(/Boat 3[1-9]\d* \/ 90/);
  const [people] = await app.pixels(NEAR_PEOPLE);
  expect(people).toBeGreaterThan(200);
});

test("pause, step, restart and run to the end have keys", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  await expect(app.button("Pause")).toBeVisible();
  await page.keyboard.press("Space");
  await expect(app.button("Play")).toBeVisible();
  await page.keyboard.press("r");
  await expect(page.locator("time")).toHaveText("0:00.0");
  await page.keyboard.press(".");
  await page.keyboard.press(".");
  await expect(page.locator("time")).toHaveText("0:00.2");
  await page.keyboard.press("e");
  await expect(app.outcome).toContainText("All out in");
  await expect(app.outcome.getByRole("listitem")).toHaveText([
    "Nearfull, 20 turned away10/ 10",
    "Far20/ 100",
  ]);
});

test("the speed goes from a quarter to as fast as possible, and changes no result", async ({
  app,
  page,
}) => {
  await app.open(HALL_FILES, "Two boats");
  const hurried = await app.finish();
  const speed = page.getByRole("slider", { name: "Speed" });
  await app.rewind();
  for (let press = 0; press < 9; press++) await page.keyboard.press("[");
  await expect(speed).toHaveAttribute("aria-valuetext", "0.25×");
  await app.button("Play").click();
  await expect.poll(() => app.seconds()).toBeGreaterThan(0.1);
  for (let press = 0; press < 9; press++) await page.keyboard.press("]");
  await expect(speed).toHaveAttribute("aria-valuetext", "Max");
  await expect(app.outcome.locator("code")).toHaveText(hurried);
});

test("a boat closes when it is full, and its news spreads in a circle", async ({ app, page }) => {
  await app.open(
    { ...HALL_FILES, "hall.toml": `duration = 14\n${HALL_FILES["hall.toml"]}` },
    "Two boats",
  );
  await app.rewind();
  const [openBefore, farBefore] = await app.pixels(OPEN_NEAR_EXIT, FAR_PEOPLE);
  await app.finish();
  await expect(page.locator(".exit-label.full")).toHaveText("Near10 full");
  const [openAfter, farAfter] = await app.pixels(OPEN_NEAR_EXIT, FAR_PEOPLE);
  expect(openBefore).toBeGreaterThan(1000);
  expect(farBefore).toBe(0);
  expect(farAfter).toBeGreaterThan(1000);
  // What is left of the boat's colour is the ring.
  expect(openAfter).toBeLessThan(openBefore / 4);
  await expect(app.outcome).toContainText("Time limit reached at 0:14");
  await expect(app.outcome).toContainText("20 still inside at the time limit");
});

test("colours by speed, and overlays the fields", async ({ ship: app, page }) => {
  await app.unfoldView();
  await app.open(HALL_FILES, "Two boats");
  await app.rewind();
  await page.getByLabel("Colour").first().selectOption("Speed");
  await expect.poll(() => app.pixels(NEAR_PEOPLE)).toEqual([0]);
  expect((await app.pixels("#7a1040"))[0]).toBeGreaterThan(1000);
  const [plainFloor] = await app.pixels(FLOOR);
  for (const [overlay, key] of [
    ["Route field", "Walk to an open exit"],
    ["Wall distance", "Distance to a wall"],
  ]) {
    await page.getByLabel("Overlay").selectOption(overlay);
    await expect(page.getByText(key)).toBeVisible();
    await expect.poll(async () => (await app.pixels(FLOOR))[0]).toBeLessThan(plainFloor / 50);
  }
});

test("charts read out the counts", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  await app.finish();
  for (const [title, reading] of [
    ["People out", /Out: 10 at 0:1\d/],
    ["Seats taken", /Near: 10 at 0:1\d/],
  ] as const) {
    const chart = page.locator("figure", { hasText: title });
    await chart.locator(".u-over").hover();
    await expect(chart.locator("figcaption")).toContainText(reading);
  }
});

test("the mouse pans and zooms, the scale bar stays true, and fit undoes it", async ({
  app,
  page,
}) => {
  await app.open(HALL_FILES, "Two boats");
  await app.rewind();
  const label = page.locator(".zone-label");
  const place = async () => (await label.boundingBox()) ?? { x: NaN, y: NaN };
  const pixelsAMetre = async () => {
    const bar = page.locator(".scale-bar");
    return ((await bar.boundingBox())?.width ?? NaN) / parseFloat(await bar.innerText());
  };
  const [fitted, fittedScale] = [await place(), await pixelsAMetre()];
  // The near exit is 1 by 2 m.
  expect((await app.pixels(OPEN_NEAR_EXIT))[0] / fittedScale ** 2).toBeCloseTo(2, 0);

  await page.mouse.move(400, 200);
  await page.mouse.down();
  await page.mouse.move(460, 240);
  await page.mouse.up();
  await expect.poll(place).toMatchObject({
    x: expect.closeTo(fitted.x + 60, -0.5),
    y: expect.closeTo(fitted.y + 40, -0.5),
  });
  await page.mouse.wheel(0, -380);
  await expect.poll(async () => (await pixelsAMetre()) / fittedScale).toBeCloseTo(2, 1);
  await app.button("Fit the plan").click();
  await expect.poll(place).toEqual(fitted);
});

test.describe("on a phone", () => {
  test.use({
    viewport: { width: 390, height: 800 },
    deviceScaleFactor: 2,
    hasTouch: true,
    isMobile: true,
  });

  test("warnings leave the field that caused them in view", async ({ ship: app, page }) => {
    await app.go("People");
    const [field, warnings] = [page.getByLabel("Occupancy"), page.locator(".pinned-warnings")];
    await field.fill("20");
    await field.press("Enter");
    await expect(warnings).toContainText("more people than fit");
    const [above, below] = [await field.boundingBox(), await warnings.boundingBox()];
    expect(Number(above?.y) + Number(above?.height)).toBeLessThanOrEqual(Number(below?.y));
  });

  test("the canvas has every device pixel, and two fingers zoom", async ({ ship: app, page }) => {
    await app.rewind();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await expect(page.locator(".stage canvas")).toHaveJSProperty("width", 780);
    await expect(page.locator(".scale-bar")).toHaveText("20 m");
    const browser = await page.context().newCDPSession(page);
    const fingers = (spread: number) =>
      [-1, 1].map((side, id) => ({ id, x: 195 + side * spread, y: 400 }));
    await browser.send("Input.dispatchTouchEvent", {
      type: "touchStart",
      touchPoints: fingers(25),
    });
    await browser.send("Input.dispatchTouchEvent", {
      type: "touchMove",
      touchPoints: fingers(100),
    });
    await browser.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expect(page.locator(".scale-bar")).toHaveText("5 m");
  });
});
