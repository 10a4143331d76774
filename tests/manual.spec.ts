/** The manual is served beside the page: whole, searchable, and offline once it has been opened. */

import { readdirSync, readFileSync } from "node:fs";

import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";

import { MANUAL } from "../www/state/manual";
import { serveCopy } from "./support/site";

const test = base.extend({
  page: async ({ page }, use) => {
    const errors: string[] = [];
    page.on("pageerror", ({ message }) => errors.push(message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await use(page);
    expect(errors).toEqual([]);
  },
});

const title = (page: Page) => page.getByRole("heading", { level: 1 });
const results = (page: Page) => page.getByRole("search").getByRole("link");

test("the page's links lead into the manual, and from there to every page, heading and picture", async ({
  request,
  baseURL,
}) => {
  const bodies = new Map<string, string>();
  const links = new Set(Object.values(MANUAL).map(([address]) => new URL(address, baseURL).href));
  for (const link of links) {
    const [address, anchor] = link.split("#");
    if (!bodies.has(address) && address !== baseURL) {
      const body = await (await request.get(address, { failOnStatusCode: true })).text();
      bodies.set(address, body);
      // This server answers an unknown address with the page itself.
      expect(body.includes('<div id="app">'), `${address} is missing`).toBe(false);
      if (/(\/|\.html)$/.test(address))
        for (const [, target] of body.matchAll(/<\w[^<>]* (?:href|src)="(?!https:)(.*?)"/g))
          links.add(new URL(target, address).href);
    }
    if (anchor && !bodies.get(address)?.includes(`id="${decodeURIComponent(anchor)}"`))
      throw new Error(`${link} leads to no heading`);
  }

  const start = readFileSync("docs/README.md", "utf8");
  const sources = readdirSync("docs", { recursive: true, encoding: "utf8" });
  for (const source of sources.filter((path) => /\.\w+$/.test(path) && path !== "README.md")) {
    expect([...bodies.keys()]).toContain(`${baseURL}manual/${source.replace(/\.md$/, ".html")}`);
    if (source.endsWith(".md")) expect(start).toContain(`](${source}) |`);
  }
});

test("the search finds the field's terms, bears a slip, and works by keyboard", async ({
  page,
}) => {
  await page.goto("manual/reference/files.html");
  await page.keyboard.press("/");
  const field = page.getByRole("searchbox");
  await expect(field).toBeFocused();
  for (const [query, heading] of [
    ["RSET", "Glossary"],
    ["wheelchar", "Wheelchairs, beds and helpers"],
    ["stalled", "If a run stalls"],
  ]) {
    await field.fill(query);
    await expect(results(page).filter({ hasText: heading }).first()).toBeVisible();
  }
  await field.fill("<qqq>(");
  await expect(page.getByRole("status")).toHaveText("Nothing was found for “<qqq>(”.");
  await field.fill("heat maps");
  await expect(results(page).first()).toContainText("Checking a run › Heat maps");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { name: "Heat maps" })).toBeInViewport();
});

test("the validation's charts and the diagram are drawn under the policy", async ({ page }) => {
  await page.goto("manual/validation.html");
  await expect(page.locator(".chart-svg .curve").first()).toHaveCSS("fill", "none");
  await page.getByRole("link", { name: "Architecture" }).click();
  const diagram = page.getByRole("img", { name: "diagram" });
  await expect
    .poll(() => diagram.evaluate((image: HTMLImageElement) => image.naturalWidth))
    .toBeGreaterThan(300);
});

test("on a dark phone the contents unfold, and the text fits and is accessible", async ({
  page,
}) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto("manual/");
  await page.getByRole("button", { name: "Contents" }).click();
  await page.getByLabel("Contents").getByRole("link", { name: "Fire and smoke" }).click();
  await expect(title(page)).toHaveText("Fire and smoke");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
});

test("after one of its pages, all of the manual works offline", async ({ browser }, {
  outputDir,
}) => {
  expect(readFileSync("dist/sw.js", "utf8")).not.toContain("manual/index.html");
  const site = await serveCopy(outputDir);
  const context = await browser.newContext({ serviceWorkers: "allow" });
  try {
    const page = await context.newPage();
    await page.goto(`${site.address}manual/guide/start.html`);
    const isKept = async () =>
      navigator.serviceWorker.controller !== null &&
      (await (await caches.open("muster-manual")).keys()).some(({ url }) => url.includes("kept-"));
    await expect.poll(() => page.evaluate(isKept)).toBe(true);
    await site.stop();
    await page.goto(`${site.address}manual/`);
    await expect(page.locator("figure img")).toHaveJSProperty("complete", true);
    await expect(page.locator("figure img")).not.toHaveJSProperty("naturalWidth", 0);
    await page.getByRole("searchbox").fill("bibliography");
    await results(page).first().click();
    await expect(title(page)).toHaveText("Bibliography");
  } finally {
    await context.close();
    await site.stop();
  }
});
