import { expect } from "@playwright/test";

import { App, cli, cliHash, saved, test } from "./support/app";
import { FAR_EXIT, HALL_FILES, NEAR_EXIT, plan, ZONE } from "./support/plans";

test("losing one side shows which boats are full, and who has no seat", async ({ app, page }) => {
  await app.button("Settings").click();
  await page.getByLabel("Lose all exits on one side").selectOption("At the top");
  await app.settle();
  await app.finish();
  await expect(app.outcome).toContainText("Exits full");
  await expect(app.outcome.locator("mark", { hasText: "shut" })).toHaveCount(4);
  await expect(app.outcome.locator("mark", { hasText: /full, \d+ turned away/ })).toHaveCount(4);
  await expect(app.outcome).toContainText("280");
});

test("a second exit shows its width, and the time that it saves", async ({ app }) => {
  const walled = plan(300, 80, [ZONE, NEAR_EXIT, FAR_EXIT, [0, 0, 70, 300, 80]]);
  await app.open({ ...HALL_FILES, "hall.png": walled }, "Two boats");
  await app.finish();
  const before = /\d:\d\d/.exec(await app.outcome.innerText())?.[0];
  await app.button("Edit plan").click();
  await app.button("Exit").click();
  await app.drag([10, 7], [11.2, 7.6]);
  await expect(app.page.locator(".legend li").last()).toContainText("about 1.2 m");
  await app.button("Run").click();
  await app.finish();
  await expect(app.outcome).toContainText(`Before the last change it took ${before}`);
});

test("a link opens at the moment and with the view that were shared", async ({
  app,
  page,
  browser,
}) => {
  await app.open(HALL_FILES, "Two boats");
  await app.button("Close the panel").click();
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
  await page.getByLabel("Preset").selectOption("Measured");
  const speed = page.getByLabel("Walking speed", { exact: true });
  await expect(speed).toHaveValue("1.42 ± 0.12");
  await expect(app.button("Reset")).toHaveCount(1);
  await app.set("Walking speed", "2");
  await page.locator(".field", { has: speed }).getByRole("button", { name: "Reset" }).click();
  await expect(speed).toHaveValue("1.42 ± 0.12");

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
  await expect(own.getByRole("button", { name: "Settings" })).toHaveCount(0);
  await expect(own.getByRole("link", { name: "Open in Muster" })).toHaveAttribute(
    "href",
    /\/\??#muster1/,
  );
  expect(await bookmark()).toBe(before);
});
