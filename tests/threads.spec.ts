/** The page shares large crowds and their routes among threads, and gets the command's results. */

import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

import { type Browser, expect, type Page, type Route, test as plainTest } from "@playwright/test";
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
    await expect(app.outcome.getByText("Øst 東").first()).toBeVisible();
    await app.rewind();
    expect(await app.finish()).toBe(hash);
  });

/** Serves the page as a file host does, without the headers that let threads share memory. */
async function onPlainHost(
  browser: Browser,
  serviceWorkers: "allow" | "block",
  use: (app: App) => Promise<void>,
  isMissing: (path: string) => boolean = () => false,
): Promise<void> {
  const files = sirv("dist", { dev: true });
  const server = createServer((request, response) => {
    if (isMissing(request.url ?? "")) response.writeHead(404).end();
    else files(request, response);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const context = await browser.newContext({ serviceWorkers });
  try {
    const app = new App(await context.newPage());
    await app.visit(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await use(app);
  } finally {
    await context.close();
    server.close();
  }
}

/** Three boats on a large deck, which have a distance field each. */
const BOATS: Files = {
  "deck.toml": `version = 1
    name = "Three boats"
    metres_per_pixel = 0.1
    duration = 20
    preset = "measured"
    floors = [{ image = "deck.png" }]
    spawns = [{ index = 2, count = 200 }]
    exits = [{ index = 3, capacity = 90 }, { index = 4, capacity = 90 }, { index = 5, capacity = 90 }]`,
  "deck.png": plan(1100, 800, [
    [2, 20, 20, 1080, 780],
    [0, 500, 100, 504, 700],
    [3, 0, 80, 8, 120],
    [4, 1092, 300, 1100, 340],
    [5, 600, 0, 640, 8],
  ]),
};

/** Counts the distance fields that other workers send the engine's thread from now on. */
async function countAnswers(page: Page): Promise<() => Promise<number>> {
  const [engine] = page.workers();
  await engine.evaluate(() => {
    const own = Object.assign(globalThis, { answers: 0 });
    own.Worker = class extends Worker {
      constructor(address: string | URL, options?: WorkerOptions) {
        super(address, options);
        this.addEventListener("message", ({ data }: MessageEvent<{ value?: unknown }>) => {
          if (data.value instanceof Uint32Array) own.answers++;
        });
      }
    };
  });
  return () => engine.evaluate(() => (globalThis as unknown as { answers: number }).answers);
}

for (const areMissing of [false, true])
  plainTest(
    `without shared memory, routes give the command's result if their workers ${areMissing ? "fail" : "work"}`,
    async ({ browser }) => {
      const isMissing = (path: string) => areMissing && path.includes("routeWorker");
      const use = async (app: App) => {
        const answers = await countAnswers(app.page);
        await app.open(BOATS, "Three boats");
        expect(await answers()).toBe(areMissing ? 0 : 3);
        expect(await app.finish()).toBe(cliHash(saved(BOATS)));
        expect(app.page.workers().length).toBe(1);
      };
      await onPlainHost(browser, "block", use, isMissing);
    },
  );

test("the plan follows the pointer while the engine is in the middle of a step", async ({
  app,
}) => {
  const { page } = app;
  const files = crowd('preset = "measured"');
  const lasting = String(files["hall.toml"]).replace("duration = 12", "duration = 600");
  await app.open({ ...files, "hall.toml": lasting }, "A crowd");
  await expect(app.button("Pause")).toBeVisible();
  const [canvas, label] = [page.locator(".stage canvas"), page.locator(".labels >> text=West")];
  const top = async () => (await label.boundingBox())?.y ?? NaN;
  const before = await top();
  await page.mouse.move(500, 400);
  await page.mouse.down();
  // A request that the engine's thread waits for stands for a long step.
  let hold: Route | undefined;
  await page.context().route("**/hold", (route) => void (hold = route));
  const held = page.workers()[0].evaluate(() => {
    const request = new XMLHttpRequest();
    request.open("GET", "hold", false);
    request.send();
  });
  await expect.poll(() => hold !== undefined).toBe(true);
  await page.mouse.move(560, 430, { steps: 3 });
  await expect(canvas).toHaveCSS("transform", /^matrix\(1, 0, 0, 1, 60, 30\)/);
  expect((await top()) - before).toBeCloseTo(30, 0);
  await page.mouse.up();
  await hold?.fulfill({ body: "" });
  await held;
  await expect(canvas).toHaveCSS("transform", "none");
  expect((await top()) - before).toBeCloseTo(30, 0);
});

plainTest(
  "a host without headers has one thread at first, and more on a later visit",
  ({ browser }) =>
    onPlainHost(browser, "allow", async (app) => {
      const [{ page }, files] = [app, crowd('preset = "measured"')];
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
    }),
);
