import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, type Page, test as plainTest } from "@playwright/test";

import { App, cliHash, saved, test } from "./support/app";
import { HALL_FILES } from "./support/plans";
import { serveCopy } from "./support/site";

function engineThread(page: Page) {
  return page.workers().find((worker) => worker.url().includes("/worker-")) ?? page.workers()[0];
}

/** Returns the function that lets the requests through. */
async function holdBack(page: Page, address: RegExp) {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.context().route(address, (route) => released.then(() => route.continue()));
  return release;
}

test("a lost WebGL context gives a message, and the picture comes back", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  await app.rewind();
  await engineThread(page).evaluate(() => {
    WebGL2RenderingContext.prototype.clear = new Proxy(WebGL2RenderingContext.prototype.clear, {
      apply(clear, gl: WebGL2RenderingContext) {
        WebGL2RenderingContext.prototype.clear = clear;
        gl.getExtension("WEBGL_lose_context")?.loseContext();
      },
    });
  });
  await app.button("Zoom in").click();
  await expect(page.getByText("The graphics were reset")).toBeVisible();
  await expect
    .poll(async () => Math.min(...(await app.pixels("#1f6fd0", "#33414f"))))
    .toBeGreaterThan(500);
  expect(await app.finish()).toBe(cliHash(saved(HALL_FILES)));
});

test("after an engine fault the work goes on, also where it could not be saved", async ({
  app,
  page,
}) => {
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("blocked", "SecurityError");
    };
  });
  await app.open(HALL_FILES, "Two boats");
  await app.set("Seed", "77");
  // If this message came later, it would replace the one about the fault.
  await expect(app.alert).toContainText("not being saved");
  await app.go("People");
  await engineThread(page).evaluate(() => {
    WebGL2RenderingContext.prototype.clear = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await app.set("People in Saloon", "21");
  await expect(app.alert).toContainText("It has been started again");
  await app.button("Dismiss").click();
  const settings = ["--seed", "77", "--set", "spawns.0.count=21"];
  expect(await app.finish()).toBe(cliHash(saved(HALL_FILES), ...settings));
  expect((await app.pixels("#33414f"))[0]).toBeGreaterThan(500);
});

plainTest("an engine that failed to load is fetched again when it is needed", async ({ page }) => {
  await page.context().route(/muster_web_bg.*wasm/, (route) => route.abort(), { times: 1 });
  const app = new App(page);
  await Promise.all([page.context().waitForEvent("requestfailed"), app.visit()]);
  await app.example("Three doors");
  await expect(app.alert).toHaveCount(0);
});

test("the content security policy refuses inline scripts and other origins", async ({
  app,
  context,
  baseURL,
}) => {
  const page = await context.newPage();
  await page.goto(app.page.url());
  // The same server under another name, so nothing could leave the machine.
  const refused = await page.evaluate(
    async (other) => {
      const directives: string[] = [];
      addEventListener("securitypolicyviolation", (event) =>
        directives.push(event.effectiveDirective),
      );
      document.head.append(Object.assign(document.createElement("script"), { text: "1" }));
      await fetch(other, { mode: "no-cors" }).catch(() => undefined);
      await new Promise((resolve) => setTimeout(resolve, 200));
      return directives;
    },
    String(baseURL).replace("127.0.0.1", "localhost"),
  );
  expect(refused).toEqual(["script-src-elem", "connect-src"]);
  const fromWorker = (address: string) =>
    page.workers()[0].evaluate(
      (to) =>
        fetch(to, { mode: "no-cors" }).then(
          () => "sent",
          () => "refused",
        ),
      address,
    );
  await expect.poll(() => page.workers().length).toBeGreaterThan(0);
  expect(await fromWorker(String(baseURL))).toBe("sent");
  expect(await fromWorker(String(baseURL).replace("127.0.0.1", "localhost"))).toBe("refused");
});

plainTest(
  "the first run moves before the whole engine has come, and goes on the same with it",
  async ({ page }) => {
    const release = await holdBack(page, /muster_web_bg.*wasm/);
    const app = new App(page);
    await app.visit();
    await expect.poll(() => app.seconds()).toBeGreaterThan(2);
    // The starter lacks overlays, and so has to wait in the middle of a frame.
    await app.unfoldView();
    await page.getByLabel("Overlay").selectOption("Peak density");
    release();
    expect(await app.finish()).toBe(cliHash("example:ship"));
  },
);

plainTest.describe("before the engine has come", () => {
  const BROKEN = { "hall.toml": "version =" };

  /** Does something in a page that cannot start yet, and then lets it start. */
  async function early(page: Page, act: (app: App) => Promise<void>) {
    const [app, release] = [new App(page), await holdBack(page, /\.wasm$/)];
    await page.goto("./");
    await act(app);
    await expect(app.title).toBeEmpty();
    release();
    return app;
  }

  plainTest("a dialog that is opened stays open", async ({ page }) => {
    const app = await early(page, (app) => app.button("Open").click());
    await expect(page.locator("h1")).toHaveText("Cruise ship, boat deck");
    await app.button("Concert hall").click();
    await expect(app.title).toHaveText("Concert hall");
  });

  plainTest("a plan that is picked is not replaced by the first example", async ({ page }) => {
    const app = await early(page, (app) => app.pick(HALL_FILES));
    await expect(app.title).toHaveText("Two boats");
    // Openings take turns, so the start has had its own once this one is refused.
    await app.pick(BROKEN);
    await expect(app.alert).toContainText("That could not be opened");
    await expect(app.title).toHaveText("Two boats");
  });

  plainTest("a file that is refused keeps its message over the first example", async ({ page }) => {
    const app = await early(page, (app) => app.pick(BROKEN));
    await expect(app.title).toHaveText("Cruise ship, boat deck");
    await expect(app.alert).toContainText("That could not be opened");
  });
});

plainTest(
  "it works offline after a first visit, and takes up a new version",
  async ({ browser }, { outputDir }) => {
    let site = await serveCopy(outputDir);
    const page = await (
      await browser.newContext({ serviceWorkers: "allow", reducedMotion: "reduce" })
    ).newPage();
    try {
      const [app, outside] = [new App(page), [] as string[]];
      page
        .context()
        .on(
          "request",
          (request) => request.url().startsWith(site.address) || outside.push(request.url()),
        );
      await app.visit(site.address);
      await expect
        .poll(() => page.evaluate(() => navigator.serviceWorker.controller !== null))
        .toBe(true);
      await site.stop();
      await page.reload();
      await app.example("Three doors");
      expect(await app.finish()).toBe(cliHash("example:doors-three"));

      const [index, worker] = ["index.html", "sw.js"].map((name) => join(outputDir, "dist", name));
      appendFileSync(index, '<meta name="newer">');
      writeFileSync(worker, readFileSync(worker, "utf8").replace('","url":"index.html"', "new$&"));
      site = await serveCopy(outputDir, new URL(site.address).port);
      await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
      await app.button("Reload with it now").click();
      await expect(page.locator("meta[name=newer]")).toBeAttached();
      await expect(app.title).toHaveText("Three doors");
      expect(outside).toEqual([]);
    } finally {
      await page.context().close();
      await site.stop();
    }
  },
);
