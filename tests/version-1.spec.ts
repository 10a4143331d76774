/** What browsers, links and programs of Muster 0.1.0 rely on. A later version may only add to it. */

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { expect, type Page } from "@playwright/test";

import { run } from "../lib/api/index.js";
import { type App, cli, saved, test } from "./support/app";

interface BrowserStore {
  database: string;
  version: number;
  /** By the store's name, each record by its key. */
  stores: Record<string, Record<string, { name: string; savedAt: number; bundle: string }>>;
  localStorage: Record<string, string>;
}

const frozen = (name: string) => readFileSync(`tests/version-1/${name}`);
const frozenJson = (name: string) => JSON.parse(String(frozen(name)));

const STORE: BrowserStore = frozenJson("browser-store.json");
const TITLE = 'Every key, "Süd"';

/** Fills the browser's storage from an empty page, as if Muster 0.1.0 had been the last to run. */
async function restore(page: Page, store: BrowserStore) {
  await page.route("**/empty", (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await page.goto("./empty");
  await page.evaluate(async ({ database, version, stores, localStorage: items }) => {
    await new Promise((done) => (indexedDB.deleteDatabase(database).onsuccess = done));
    const request = indexedDB.open(database, version);
    request.onupgradeneeded = () => {
      for (const [name, records] of Object.entries(stores)) {
        const created = request.result.createObjectStore(name);
        for (const [key, record] of Object.entries(records)) {
          const bundle = Uint8Array.from(atob(record.bundle), (byte) => byte.charCodeAt(0));
          created.put({ ...record, bundle }, key);
        }
      }
    };
    await new Promise((done) => (request.onsuccess = done));
    request.result.close();
    sessionStorage.clear();
    localStorage.clear();
    for (const [key, value] of Object.entries(items)) localStorage.setItem(key, value);
  }, store);
}

/**
 * What is open in the page is all that `bundle` holds. The command makes a link of each, which has
 * every value and plan; its own tests show that it reads version 1 whole.
 */
async function expectWhole(app: App, bundle: Buffer) {
  await app.button("Share").click();
  const [downloaded] = Object.values(await app.download("Everything (.muster)"));
  await app.page.keyboard.press("Escape");
  const link = (bytes: Buffer) => cli("link", saved({ "work.muster": bytes }));
  expect(link(downloaded)).toBe(link(bundle));
}

/** Every key of `released` is in `now` with the same type. Values may differ. */
function expectSameShape(now: unknown, released: unknown, key: string) {
  expect(now, key).toBeDefined();
  if (released === null) return;
  expect(now?.constructor, key).toBe(released?.constructor);
  if (typeof released !== "object") return;
  for (const [name, value] of Object.entries(released))
    expectSameShape(Reflect.get(Object(now), name), value, `${key}.${name}`);
}

test("a browser store opens whole: its bookmark, its scenario and its study", async ({
  app,
  page,
}) => {
  const [scenario, study] = Object.values(STORE.stores.works).sort((a, b) => b.savedAt - a.savedAt);
  await restore(page, STORE);
  await app.visit();
  await expect(app.title).toHaveText(scenario.name);
  await expectWhole(app, Buffer.from(scenario.bundle, "base64"));

  await app.button("Open").click();
  const listed = page.locator("section", { hasText: "Your work" }).locator("li");
  await expect(listed.locator(".name")).toHaveText([scenario.name, study.name]);
  await expect(listed.last()).toContainText(String(new Date(study.savedAt).getFullYear()));
  await listed.last().locator(".name").click();
  await expect(app.button("Share the study")).toBeVisible();
  await expectWhole(app, Buffer.from(study.bundle, "base64"));
});

test("a bookmark of an example opens it", async ({ app, page }) => {
  await restore(page, { ...STORE, localStorage: { "muster.last": '{"example":"doors-three"}' } });
  await app.visit();
  await expect(app.title).toHaveText("Three doors");
});

test("a link opens whole, and with every colouring and overlay", async ({ app, page }) => {
  const { hash } = new URL(String(frozen("scenario.link")));
  await app.visit(`./${hash}`);
  await expect(app.title).toHaveText(TITLE);
  await expectWhole(app, frozen("scenario.muster"));

  const views = [
    "colour=exit/overlay=routes",
    "colour=speed/overlay=wall-distance",
    "colour=pressure/overlay=peak-density/reached=0.9",
    "colour=health/overlay=congestion",
    "colour=panic/overlay=crowding",
    "colour=behaviour/overlay=exit-time",
    "colour=queue-pressure/overlay=peak-pressure",
    "colour=profile/overlay=sight",
    "overlay=potential",
    "overlay=potential-with-people",
  ];
  for (const view of views) {
    await page.evaluate((hash) => (location.hash = hash), `${hash}/time=0.45/${view}`);
    await expect(async () => {
      await page.keyboard.press("Escape");
      const shown = (await app.link()).split("/");
      expect(shown).toEqual(expect.arrayContaining(view.split("/")));
    }).toPass({ timeout: 20_000 });
    await page.keyboard.press("Escape");
  }
});

test("every example is in the gallery, and ?example and ?embed open one of each folder", async ({
  app,
  page,
}) => {
  await app.button("Open").click();
  for (const topic of await page.locator(".gallery details:not([open]) > summary").elementHandles())
    await topic.press("Enter");
  const titles = new Map<string, string>();
  for (const name of Object.values<string[]>(frozenJson("output/examples.json")).flat())
    titles.set(name, await page.locator(`#${name}-title b`).innerText());

  for (const name of ["hall", "panic-room", "doors-four", "ants-round", "lecture-1", "hallway"]) {
    await app.visit(`./?embed&example=${name}`);
    await expect(app.title).toHaveText(String(titles.get(name)));
    await expect(page.getByRole("link", { name: "Open in Muster" })).toBeVisible();
  }
});

test("a program that was written against the package's types compiles", () => {
  // Within this checkout, "muster" is the package itself.
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext"];
  const { status, stdout } = spawnSync(
    process.execPath,
    ["node_modules/typescript/bin/tsc", ...flags, "tests/version-1/program.ts"],
    { encoding: "utf8" },
  );
  expect([status, stdout]).toEqual([0, ""]);
});

test("the package's summary keeps its keys and types", async () => {
  const files = { "grid.toml": String(frozen("grid.toml")), "ground.png": frozen("ground.png") };
  const set = { seed: 5, name: "Sample", "movement.grid.lots": false };
  const summary = await run(files, { set });
  expectSameShape(summary, frozenJson("output/summary.json"), "summary");
  expect(summary.seed).toBe(5);
});

test("the package's command keeps its name, its flags and its statuses", () => {
  const { bin } = JSON.parse(readFileSync("package.json", "utf8"));
  const serve = (...flags: string[]) =>
    spawnSync(process.execPath, [bin["muster-serve"], ...flags], { timeout: 20_000 }).status;
  expect(serve("--host", "127.0.0.1", "--port", "0", "--help")).toBe(0);
  expect(serve("-h")).toBe(0);
  expect(serve("--port", "none")).toBe(2);
});
