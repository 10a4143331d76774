import { expect } from "@playwright/test";

import { App, cli, cliHash, saved, test } from "./support/app";
import { FAR_EXIT, HALL_FILES, NEAR_EXIT, plan, ZONE } from "./support/plans";

test("losing one side shows which boats are full, and who has no seat", async ({
  ship: app,
  page,
}) => {
  await page
    .getByLabel("Lose all exits on one side")
    .selectOption("Boat 2, Boat 4, Boat 6, Boat 8 (top)");
  await app.settle();
  await app.finish();
  await expect(app.outcome).toContainText("Exits full");
  await expect(app.outcome.locator("mark", { hasText: "shut" })).toHaveCount(4);
  await expect(app.outcome.locator("mark", { hasText: "full" })).toHaveCount(4);
  // All who are left over were turned away, and nobody who boarded their first boat counts.
  const refused = await app.outcome.locator("mark", { hasText: "turned away" }).allInnerTexts();
  const turnedAway = refused.reduce((sum, text) => sum + Number(/\d+/.exec(text)), 0);
  expect(turnedAway).toBeGreaterThanOrEqual(640 - 4 * 90);
  expect(turnedAway).toBeLessThanOrEqual(640 - 90);
  await expect(app.outcome).toContainText("280");
  // Full boats are plain grey, and shut ones striped red.
  for (const pixels of await app.pixels("#a0a8af", "#e8626d")) expect(pixels).toBeGreaterThan(100);
  await expect(page.getByRole("button", { name: /^Boat 2 shut at 0:00, Boat 4/ })).toHaveText("4");
  const lefts = await page
    .locator(".timeline button")
    .evaluateAll((marks) => marks.map((mark) => mark.getBoundingClientRect().left));
  lefts.slice(1).forEach((left, at) => expect(left - lefts[at]).toBeGreaterThanOrEqual(14));
});

test("a run and a study are set against a target time, without running again", async ({
  app,
  page,
}) => {
  await app.open(HALL_FILES, "Two boats");
  const hash = await app.finish();
  const field = page.getByLabel("Target time", { exact: true });
  for (const [typed, seconds, verdict] of [
    ["4:00", "240", /That is 3:\d\d within the target of 4:00/],
    ["0,1 min", "6", /over the target of 0:06/],
  ] as const) {
    await app.set("Target time", typed);
    await expect(field).toHaveValue(seconds);
    await expect(app.outcome).toContainText(verdict);
  }
  await expect(page.locator(".verdict")).toHaveClass(/bad/);
  await expect(app.outcome).toContainText(hash);
  await expect(app.outcome).not.toContainText("Before the last change");
  await app.go("People");
  await app.set("Response time", "1 to 2 min");
  await expect(page.getByLabel("Response time", { exact: true })).toHaveValue("60 to 120");
  await app.set("Response time", "0");

  await app.go("Check", "Many runs");
  await app.button("Do 20 runs").click();
  await expect(page.getByText("No run met the target of 0:06")).toBeVisible();
  // Until it has its own, the study follows the scenario's, which makes no further variant.
  await app.go("Run");
  await app.set("Target time", "7");
  await app.go("Check", "Many runs");
  await expect(page.getByText("No run met the target of 0:07")).toBeVisible();
  await expect(app.button("Do 20 runs")).toBeVisible();
  await app.set("Target time", "soon");
  await expect(app.alert).toContainText("minutes as 4:00");
  await app.set("Target time", "4 min");
  await expect(page.getByText("Every run met the target of 4:00")).toBeVisible();
  await app.button("Share the study").click();
  await expect(page.getByLabel("Link", { exact: true })).not.toHaveValue("");
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  expect(cli("study", link, "--out", test.info().outputPath())).toContain(
    "20 within the target of 240 s",
  );
});

test("a study's findings take new names, without running again", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  await app.go("Check", "Many runs");
  await app.button("Pin it, and edit a copy to compare").click();
  await app.go("People");
  await app.set("Walking speed", "2");
  await app.go("Check", "Many runs");
  await app.button("Do 40 runs").click();
  await expect(page.getByText("All 40 runs done")).toBeVisible();
  await page.getByLabel("Variant 2").fill("<b>Hurrying</b>");
  await page.getByLabel("Study title").fill("Does haste help?");
  await expect(page.getByRole("row", { name: "<b>Hurrying</b>" }).first()).toContainText(
    "20 of 20",
  );
  const [report] = Object.values(await app.download("Save the report"));
  expect(String(report)).toContain("<h1>Does haste help?</h1>");
  expect(String(report)).toContain("&lt;b&gt;Hurrying");
});

test("a click on an exit's label shuts it from the start", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  await app.rewind();
  const label = page.locator(".exit-label", { hasText: "Near" });
  // Labels let the pointer through to the canvas.
  await label.click({ force: true });
  await expect(page.getByText("Shut Near at 0:00.0")).toBeVisible();
  await app.button("Shut it").click();
  await app.settle();
  const hash = await app.finish();
  await expect(label).toContainText("0, shut");
  await expect(page.getByText(/Near shuts at/)).toHaveCount(0);
  expect(cliHash(await app.link())).toBe(hash);
});

test("the result warns of a crowded door, and shows it", async ({ app, page }) => {
  await app.example("A bottleneck of 1.2 m");
  await app.finish();
  await expect(app.outcome).toContainText(/Over 4 people a m² in one place, for 0:[2-4]/);
  await app.button("Show where").click();
  await expect(page.getByLabel("Overlay")).toHaveValue("crowding");
  await app.go("People");
  await app.set("Occupancy", "0.1");
  await app.finish();
  await app.settle();
  await expect(app.outcome).not.toContainText("Crowded");
});

test("a second exit shows its width, and the time that it saves", async ({ app }) => {
  const walled = plan(300, 80, [ZONE, NEAR_EXIT, FAR_EXIT, [0, 0, 70, 300, 80]]);
  await app.open({ ...HALL_FILES, "hall.png": walled }, "Two boats");
  await app.finish();
  const before = /\d:\d\d/.exec(await app.outcome.innerText())?.[0];
  await app.go("Plan", "Drawing");
  await app.button("Exit").click();
  await app.drag([10, 7], [11.2, 7.6]);
  await expect(app.page.locator(".legend li").last()).toContainText("about 1.2 m");
  await app.go("Run");
  await app.finish();
  await expect(app.outcome).toContainText(`Before the last change it took ${before}`);
});

test("a link opens at the moment and with the view that were shared", async ({
  app,
  page,
  browser,
}) => {
  await app.open(HALL_FILES, "Two boats");
  await app.finish();
  await app.rewind();
  await app.unfoldView();
  await page.getByLabel("Overlay").selectOption("Peak density");
  for (const key of ["Zoom in", "Step 0.1 s", "Step 0.1 s", "Step 0.1 s"])
    await app.button(key).click();
  await app.settle();
  const [seen, link] = [await app.picture(), await app.link()];
  expect(cliHash(link)).toBe(cliHash(saved(HALL_FILES)));

  const colleague = new App(await browser.newPage({ viewport: page.viewportSize() }));
  await colleague.visit(link);
  await expect(colleague.page.locator("time")).toHaveText("0:00.3");
  await expect.poll(async () => (await colleague.picture()).equals(seen)).toBe(true);
  await colleague.page.close();
});

// This ending stands for the links that users have sent. It must never be changed.
test("a link with a view of version 1 opens with all of it", async ({ app, page, baseURL }) => {
  const link = cli("link", "example:school", "--page", String(baseURL)).trim();
  const view =
    "/time=1.5/floor=1/frame=20,30,24,9,1/colour=speed/overlay=sight/exit=1/trails=1/person=3";
  await app.visit(`${link}${view}/unknown=1).`);
  await expect(app.title).toHaveText("A school of three storeys");
  await expect(page.locator("time")).toHaveText("0:01.5");
  await app.settle();
  const again = (await app.link()).replace(/frame=20,30,[\d.,]*,1/, "frame=20,30,24,9,1");
  expect(again.slice(again.indexOf("/time"))).toBe(view);
});

test("all models are compared in one action, and a preset's values can be had back", async ({
  app,
  page,
}) => {
  await app.open(HALL_FILES, "Two boats");
  await app.go("People");
  await page.getByLabel("Preset").selectOption("Measured");
  const speed = page.getByLabel("Walking speed", { exact: true });
  await expect(speed).toHaveValue("1.42 ± 0.12");
  await expect(app.button("Reset")).toHaveCount(0);
  await app.unfold("Advanced");
  await expect(app.button("Reset")).toHaveCount(1);
  await app.set("Walking speed", "2");
  await page.locator(".field", { has: speed }).getByRole("button", { name: "Reset" }).click();
  await expect(speed).toHaveValue("1.42 ± 0.12");

  await app.go("Run");
  await app.unfold("Advanced");
  await app.button("Compare all models on this plan").click();
  await expect(page.getByText("All 18 runs done")).toBeVisible({ timeout: 60_000 });
  for (const model of ["anticipation", "social-force", "potential", "swarm", "grid", "look-ahead"])
    await expect(page.getByRole("row", { name: model }).first()).toContainText("3 of 3");
});

test("the code to embed shows the run alone, and leaves the reader's bookmark", async ({
  app,
  page,
  context,
  baseURL,
}) => {
  await app.open(HALL_FILES, "Two boats");
  await app.link();
  const code = await page.getByLabel("Code to embed").inputValue();
  const bookmark = () => page.evaluate(() => localStorage.getItem("muster.last"));
  await expect(page.getByText("Saved in this browser")).toBeVisible();
  const [notes, before] = [await context.newPage(), await bookmark()];
  await notes.route("**/notes", (route) =>
    route.fulfill({
      contentType: "text/html",
      body: `${code}<iframe src="./?embed&example=doors-three"></iframe>`,
    }),
  );
  await notes.goto(`${baseURL}notes`);
  const [own, example] = [0, 1].map((at) => notes.locator("iframe").nth(at).contentFrame());
  await expect(example.getByRole("heading", { level: 1 })).toHaveText("Three doors");
  await own.getByRole("button", { name: "Run to the end" }).click();
  await expect(own.getByText("All out in")).toBeVisible();
  await expect(own.getByRole("navigation").or(own.getByRole("complementary"))).toHaveCount(0);
  await expect(own.getByRole("link", { name: "Open in Muster" })).toHaveAttribute(
    "href",
    /\/\??#muster1/,
  );
  expect(await bookmark()).toBe(before);
});
