/** Drives the page as a user does, and the command line beside it. */

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

import {
  test as base,
  expect,
  type Page,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type TestFixture,
} from "@playwright/test";
import { decode } from "fast-png";

type Step = "Plan" | "People" | "Run" | "Check" | "Improve" | "Report";

export type Files = Record<string, string | Buffer>;

export class App {
  constructor(readonly page: Page) {}

  get title() {
    return this.page.getByRole("heading", { level: 1 });
  }

  get alert() {
    return this.page.getByRole("alert");
  }

  get outcome() {
    return this.page.locator(".outcome");
  }

  button(name: string) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** Goes to a step, and to one of its tabs. */
  async go(step: Step, tab?: string) {
    await this.button(step).click();
    if (tab) await this.button(tab).click();
    await this.settle();
  }

  /** Unfolds groups of the panel in turn, by how their titles start. */
  async unfold(...titles: string[]) {
    for (const title of titles)
      await this.page.locator(".side-panel summary", { hasText: new RegExp(`^${title}`) }).click();
  }

  async visit(address = "./") {
    await this.page.goto(address);
    await expect(this.title).not.toBeEmpty();
  }

  async pick(files: Files) {
    const picked = Object.entries(files).map(([name, bytes]) => ({
      name,
      mimeType: "",
      buffer: Buffer.from(bytes),
    }));
    await this.page.locator("input[type=file]").setInputFiles(picked);
  }

  /** Picks files and waits for the scenario of that title. */
  async open(files: Files, title: string) {
    await this.pick(files);
    await expect(this.title).toHaveText(title);
  }

  async example(title: string) {
    await this.choose(title);
    await expect(this.title).toHaveText(title);
  }

  /** Presses an example's card in the gallery. */
  async choose(card: string) {
    await this.button("Open").click();
    await this.page.locator(".gallery").evaluate(async (gallery, wanted) => {
      // Every card paints its plan, so no more topics are unfolded than it takes.
      for (const topic of gallery.querySelectorAll("details")) {
        topic.open = true;
        while (!topic.querySelector("li")) await new Promise(requestAnimationFrame);
        if ([...topic.querySelectorAll("b")].some((title) => title.textContent === wanted)) return;
        topic.open = false;
      }
    }, card);
    await this.button(card).click();
  }

  async unfoldView() {
    if ((await this.button("View").getAttribute("aria-expanded")) === "false")
      await this.button("View").click();
  }

  async transfer(files: Files) {
    return this.page.evaluateHandle(
      (entries) => {
        const transfer = new DataTransfer();
        for (const { name, bytes } of entries)
          transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      Object.entries(files).map(([name, bytes]) => ({ name, bytes: [...Buffer.from(bytes)] })),
    );
  }

  /** Drops files or folders of the disk, as a file manager does. */
  async drop(...paths: string[]) {
    const [browser, [x, y]] = [
      await this.page.context().newCDPSession(this.page),
      await this.onStage(0.5, 0.5),
    ];
    const data = { items: [], files: paths, dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"] as const)
      await browser.send("Input.dispatchDragEvent", { type, x, y, data });
  }

  async set(label: string, value: string) {
    const field = this.page.getByLabel(label, { exact: true });
    await field.fill(value);
    await field.press("Enter");
    await this.page.evaluate(() => (document.activeElement as HTMLElement).blur());
    await this.settle();
  }

  /** Where a point given in metres is on the page, while the plan is being edited. */
  async onPlan([x, y]: number[]): Promise<[number, number]> {
    const layer = this.page.locator(".labels svg g");
    const place = (g: SVGGElement, point: { x: number; y: number }) =>
      new DOMPoint(point.x, point.y).matrixTransform(g.getScreenCTM() ?? undefined).toJSON();
    const found = await layer.evaluate(place, { x, y });
    return [found.x, found.y];
  }

  /**
   * Waits until the editor has drawn a picture of so many pixels in the middle of the stage. Returns
   * what turns its pixels into metres, since a drawing's scale is a guess.
   */
  async fitted(width: number, height: number) {
    const scale = Number(
      await this.page
        .locator(".side-panel .field", { hasText: "m/pixel" })
        .locator("input")
        .inputValue(),
    );
    const inMetres = (x: number, y: number) => [x * scale, y * scale];
    const offCentre = async () => {
      const [drawn, wanted] = [
        await this.onPlan(inMetres(width / 2, height / 2)),
        await this.onStage(0.5, 0.5),
      ];
      return Math.hypot(drawn[0] - wanted[0], drawn[1] - wanted[1]);
    };
    await expect.poll(offCentre).toBeLessThan(1);
    return inMetres;
  }

  /** Where a point given in shares of the stage's sides is on the page. */
  async onStage(across: number, down: number): Promise<[number, number]> {
    const box = await this.page
      .locator(".stage")
      .evaluate((stage) => stage.getBoundingClientRect().toJSON());
    return [box.x + across * box.width, box.y + down * box.height];
  }

  /** Drags in the editor between two points given in metres. */
  async drag(from: number[], to: number[], whileHeld?: () => Promise<void>) {
    await this.page.mouse.move(...(await this.onPlan(from)));
    await this.page.mouse.down();
    await this.page.mouse.move(...(await this.onPlan(to)), { steps: 3 });
    await whileHeld?.();
    await this.page.mouse.up();
    await this.settle();
  }

  /** Waits until the engine has done what it was asked, and has drawn it. */
  async settle() {
    await expect(this.page.locator(".progress")).toHaveCount(0);
    await this.page.evaluate(async () => {
      for (let frame = 0; frame < 8; frame++) await new Promise(requestAnimationFrame);
    });
  }

  /** The contents of the file that a button downloads. */
  async download(button: string) {
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.button(button).click(),
    ]);
    return { [download.suggestedFilename()]: readFileSync(await download.path()) };
  }

  async link() {
    await this.button("Share").click();
    await expect(this.page.getByLabel("Link", { exact: true })).not.toHaveValue("");
    return this.page.getByLabel("Link", { exact: true }).inputValue();
  }

  /** Pauses at the first moment. */
  async rewind() {
    await this.settle();
    if (await this.button("Pause").isVisible()) await this.button("Pause").click();
    await this.button("Restart").click();
    // The clock would also show 0:00.0 a few steps later.
    await expect(this.page.getByLabel("Timeline")).toHaveValue("0");
    await this.settle();
  }

  async seconds() {
    const [minutes, seconds] = (await this.page.locator("time").innerText()).split(":").map(Number);
    return minutes * 60 + seconds;
  }

  /** Runs to the end, and returns the state hash. */
  async finish() {
    await this.button("Run to the end").click();
    return this.outcome.locator("code").innerText({ timeout: 100_000 });
  }

  /** The stage without what floats over it. The page's policy allows no style element for that. */
  async picture() {
    await this.page.evaluate(() => {
      document.adoptedStyleSheets = [new CSSStyleSheet()];
      document.adoptedStyleSheets[0].replaceSync(
        ".stage > :not(canvas), .messages { visibility: hidden }",
      );
    });
    const picture = await this.page.locator(".stage").screenshot();
    await this.page.evaluate(() => (document.adoptedStyleSheets = []));
    return picture;
  }

  /** How many of the stage's pixels are close to each `#rrggbb`. */
  async pixels(...colours: string[]) {
    const { data, channels } = decode(await this.picture());
    return colours.map((colour) => {
      const wanted = [...Buffer.from(colour.slice(1), "hex")];
      let found = 0;
      for (let at = 0; at < data.length; at += channels) {
        if (wanted.every((channel, offset) => Math.abs(channel - data[at + offset]) < 6)) found++;
      }
      return found;
    });
  }
}

/** Fails on a script error, a breach of the content security policy or an outside request. */
function startingAt(address: string): TestFixture<App, PlaywrightTestArgs & PlaywrightTestOptions> {
  return async ({ page, baseURL }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "console",
      (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()),
    );
    page.context().on("request", (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(String(baseURL)))
        faults.push(request.url());
    });
    const app = new App(page);
    await app.visit(address);
    await use(app);
    expect(faults).toEqual([]);
  };
}

/** `ship` is a first visit. `app` starts on one walker, which is quicker, for tests that open their own plan. */
export const test = base.extend<{ app: App; ship: App }>({
  app: startingAt("./?example=test-imo-1"),
  ship: startingAt("./"),
});

export function cli(...args: string[]): string {
  return execFileSync("target/debug/muster", args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
  });
}

export function cliHash(...args: string[]): string {
  return JSON.parse(cli("run", "--json", ...args)).state_hash;
}

/** Writes files for the command line, and returns the path of the first. */
export function saved(files: Files): string {
  const folder = test.info().outputPath();
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return join(folder, Object.keys(files)[0]);
}

/** Files of the corpus. Skips the test if there is none. */
export function corpus(folder: string, ...names: string[]): Files {
  const root = process.env.MUSTER_CORPUS ?? "";
  test.skip(root === "", "MUSTER_CORPUS is not set");
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(root, folder, name))]));
}
