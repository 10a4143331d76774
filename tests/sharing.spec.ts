import { readFileSync } from "node:fs";

import { expect } from "@playwright/test";

import { App, cli, cliHash, corpus, saved, test } from "./support/app";
import { FAR_EXIT, HALL_FILES, NEAR_EXIT, plan, type Rectangle, ZONE } from "./support/plans";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("Share copies a link that gives the same run in a clean browser and on the command line", async ({
  app,
  page,
  browser,
}) => {
  await app.open(HALL_FILES, "Two boats");
  await app.set("Seed", "77");
  const hash = await app.finish();
  await app.button("Share").click();
  await expect(app.button("Copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(cliHash(link)).toBe(hash);

  const [address, fragment] = link.split("#");
  const mangled = `${address}#${fragment.replace(/.{70}/g, "$&%0A").replaceAll("-", "%2D")}.`;
  for (const sent of [link, mangled]) {
    const colleague = new App(await browser.newPage());
    await colleague.visit(sent);
    expect(await colleague.finish()).toBe(hash);
    await colleague.page.close();
  }
});

test("the command line's link for a real ship opens in the page", async ({ app, baseURL }) => {
  const scenario = [
    saved(corpus("ship-deck", "costa_voyager_9.conf", "costa_voyager_deck6.png")),
    "--set",
    "duration=20",
  ];
  const link = cli("link", ...scenario, "--page", String(baseURL)).trim();
  expect(link.length).toBeLessThan(8000);
  await app.visit(link);
  await expect(app.title).toHaveText("costa_voyager_9");
  expect(await app.finish()).toBe(cliHash(...scenario));
});

test("a cut-off link says so, and loads nothing in its place", async ({ ship: app, browser }) => {
  const link = await app.link();
  const colleague = new App(await browser.newPage());
  await colleague.page.goto(link.slice(0, 2000));
  await expect(colleague.alert).toContainText("The link is cut off");
  await expect(colleague.title).toBeEmpty();
  await expect(colleague.button("Play")).toBeDisabled();
  await colleague.page.close();
});

test("a link that is too long says so, and the file it offers opens", async ({ app, page }) => {
  const pillars = Array.from({ length: 5000 }, (_, at): Rectangle => {
    const [x, y] = [(at * at * 7919) % 997, 100 + ((at * at * at) % 887)];
    return [0, x, y, x + 2, y + 2];
  });
  await app.open(
    { ...HALL_FILES, "hall.png": plan(1000, 1000, [ZONE, NEAR_EXIT, FAR_EXIT, ...pillars]) },
    "Two boats",
  );
  const hash = await app.finish();
  await app.link();
  await expect(page.getByText(/may cut it off/)).toBeVisible();
  const bundle = await app.download("Everything (.muster)");
  expect(cliHash(saved(bundle))).toBe(hash);
  await page.keyboard.press("Escape");
  await app.open({ "other.png": HALL_FILES["hall.png"] }, "other");
  await app.open(bundle, "Two boats");
  expect(await app.finish()).toBe(hash);
});

test("work survives a reload, also while it cannot run", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  await app.go("People");
  await app.set("People in Saloon", "44");
  const hash = await app.finish();
  await expect(page.getByText("Saved in this browser")).toBeVisible();
  await page.reload();
  await expect(app.title).toHaveText("Two boats");
  expect(await app.finish()).toBe(hash);

  await app.go("Plan", "Drawing");
  await page.getByLabel("Role of #ff00ff").selectOption("Floor");
  await app.settle();
  await expect(page.getByText("Saved in this browser")).toBeVisible();
  await page.reload();
  await page.getByLabel("Role of #ff00ff").selectOption("Spawn zone");
  await app.go("Run");
  await expect(app.button("Run to the end")).toBeEnabled();
});

test("opening a link or a file keeps the work that was open", async ({ ship: app, page }) => {
  const link = cli("link", "example:hall").trim().split("#")[1];
  await app.go("Plan");
  await app.set("Title", "My ship");
  await page.getByLabel("People in Cabins").fill("7");
  await page.keyboard.press("Enter");
  await page.evaluate((link) => (location.hash = link), link);
  await expect(app.title).toHaveText("Concert hall");
  await app.open(HALL_FILES, "Two boats");
  await app.button("Open").click();
  await page.getByRole("button", { name: /^My ship/ }).click();
  await expect(app.title).toHaveText("My ship");
  await app.go("People");
  await expect(page.getByLabel("People in Cabins")).toHaveValue("7");
});

test("a link opens although the address is cleared before the page hears of it", async ({
  app,
  page,
  baseURL,
}) => {
  const link = cli("link", "example:hall", "--page", String(baseURL)).trim();
  await page.evaluate((hash) => {
    location.hash = hash;
    history.replaceState(null, "", location.pathname);
  }, new URL(link).hash);
  await expect(app.title).toHaveText("Concert hall");
});

test("two tabs that change the same work both keep theirs", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  await expect(page.getByText("Saved in this browser")).toBeVisible();
  const other = new App(await page.context().newPage());
  await other.visit();
  for (const [tab, title] of [
    [other, "Theirs"],
    [app, "Mine"],
  ] as const) {
    await tab.page.bringToFront();
    await tab.go("Plan");
    await tab.set("Title", title);
    await expect(tab.page.getByText("Saved in this browser")).toBeVisible();
  }
  await app.button("Open").click();
  await expect(page.locator("section", { hasText: "Your work" }).locator(".name")).toHaveText([
    "Mine",
    "Theirs",
  ]);
});

test("blocked storage is reported, and the work stays within reach", async ({
  ship: app,
  page,
}) => {
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("no room", "QuotaExceededError");
    };
  });
  await app.open(HALL_FILES, "Two boats");
  await expect(app.alert).toContainText("not being saved");
  await app.choose("Concert hall");
  await app.button("Open").click();
  await page.getByRole("button", { name: /^Two boats/ }).click();
  await expect(app.title).toHaveText("Two boats");
});

// This record stands for what users' browsers hold. It must never be changed.
test("work stored in format version 1 opens", async ({ app, page }) => {
  const bundle = [...readFileSync("crate/engine/src/tests/samples/version-1.muster")];
  await page.evaluate(async (bytes) => {
    const request = indexedDB.open("muster");
    request.onupgradeneeded = () => request.result.createObjectStore("works");
    await new Promise((done) => (request.onsuccess = done));
    const writing = request.result.transaction("works", "readwrite");
    writing.objectStore("works").put(
      {
        version: 1,
        id: "1-2-3",
        name: "Sample",
        savedAt: 1797750000000,
        bundle: new Uint8Array(bytes),
      },
      "1-2-3",
    );
    await new Promise((done) => (writing.oncomplete = done));
    sessionStorage.clear();
    localStorage.setItem("muster.last", '{"work":"1-2-3"}');
  }, bundle);
  await page.reload();
  await expect(app.title).toHaveText('Sample "1", Süd');
});
