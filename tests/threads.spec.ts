/** The page shares large crowds and their routes among threads, and gets the command's results. */

import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

import { expect, type Page, test as plainTest } from "@playwright/test";
import sirv from "sirv";

import { App, cliHash, type Files, saved, test } from "./support/app";
import { plan } from "./support/plans";

function crowd(settings: string): Files {
  const scenario = `version = 1
    name = "A crowd"
    metres_per_pixel = 0.2
    duration = 12
    floors = [{ image = "hall.png" }]
    spawns = [{ index = 2, count = 2500 }]
    exits = [{ name = "West", index = 3, capacity = 30 }, { name = "Øst 東", index = 4 }]
    ${settings}`;
  const picture = plan(260, 200, [
    [2, 10, 5, 250, 195],
    [0, 120, 20, 122, 180],
    [3, 0, 80, 4, 110],
    [4, 256, 20, 260, 60],
  ]);
  return { "hall.toml": scenario, "hall.png": picture };
}

const threadsOf = (page: Page) => page.workers().filter((own) => /threadWorker/.test(own.url()));

/** Counts how often the engine's thread shares work from now on. */
async function countSharing(page: Page): Promise<() => Promise<number>> {
  await expect.poll(() => threadsOf(page).length).toBeGreaterThan(0);
  const [engine] = page.workers();
  await engine.evaluate(() => {
    const own = globalThis as unknown as {
      rounds: number;
      musterThreads: { invite: (others: number) => void };
    };
    const { invite } = own.musterThreads;
    own.rounds = 0;
    own.musterThreads.invite = (others) => (own.rounds++, invite(others));
  });
  return () => engine.evaluate(() => (globalThis as unknown as { rounds: number }).rounds);
}

test.beforeEach(async ({ page }) => {
  const cores = await page.evaluate(() => navigator.hardwareConcurrency);
  test.skip(cores < 2, "This machine has one core.");
});

for (const [name, settings] of Object.entries({
  "the calibrated model": 'preset = "measured"\nchoice.model = "best-response"',
  "social force": 'preset = "helbing"',
}))
  test(`threads give the command's result under ${name}, also after a rewind`, async ({ app }) => {
    const [files, rounds] = [crowd(settings), await countSharing(app.page)];
    await app.open(files, "A crowd");
    const hash = cliHash(saved(files), "--jobs", "1");
    expect(await app.finish()).toBe(hash);
    expect(await rounds()).toBeGreaterThan(100);
    await expect(app.page.getByText("Øst 東").first()).toBeVisible();
    await app.rewind();
    expect(await app.finish()).toBe(hash);
  });

plainTest(
  "a host without headers has one thread at first, and more on a later visit",
  async ({ browser }) => {
    const server = createServer(sirv("dist", { dev: true }));
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    const context = await browser.newContext({ serviceWorkers: "allow" });
    try {
      const [app, files] = [new App(await context.newPage()), crowd('preset = "measured"')];
      const { page } = app;
      await app.visit(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
      await app.open(files, "A crowd");
      const hash = await app.finish();
      expect([await page.evaluate(() => crossOriginIsolated), threadsOf(page)]).toEqual([
        false,
        [],
      ]);

      await expect
        .poll(() => page.evaluate(() => navigator.serviceWorker.controller !== null))
        .toBe(true);
      await page.reload();
      const rounds = await countSharing(page);
      await app.open(
        { ...files, "hall.toml": String(files["hall.toml"]).replace("A crowd", "Again") },
        "Again",
      );
      expect(await app.finish()).toBe(hash);
      expect(await rounds()).toBeGreaterThan(100);
    } finally {
      await context.close();
      server.close();
    }
  },
);
