/** The 3D view: first the shapes and heights that the engine gives it, and then the page. */

import { readFileSync } from "node:fs";

import { expect, type Locator } from "@playwright/test";
import { decode } from "fast-png";

import { start } from "../www/engine/modules";
import type { Model, Outline, SceneFrame, Spot } from "../www/engine/scene";
import * as glue from "../www/generated/muster_web_bg.js";
import { App, type Files, test } from "./support/app";
import { filesOf } from "./support/pins";
import { HALL_FILES, HALL_TOML, plan, type Rectangle } from "./support/plans";
import { serveCopy } from "./support/site";

const CHUNK = /\/SceneView-[\w-]+\.js/;
const STAIR: Rectangle = [4, 40, 10, 90, 22];
const CAR: Rectangle = [5, 100, 50, 120, 70];
const WALKED = "foot = [4, 6.4], head = [9, 6.4]";

/** Two floors of 12 by 8 m. The stair's patch runs from x = 4 to 9, and the people start upstairs. */
function house(stair: string, more = ""): Files {
  return {
    "house.toml": `version = 1
name = "House"
metres_per_pixel = 0.1
preset = "measured"
floors = [{ name = "Ground", image = "0.png" }, { name = "Upper", image = "1.png", elevation = 3.2 }]
exits = [{ name = "Door", index = 3 }]
spawns = [{ floor = 1, index = 2, count = 6 }]
stairs = [{ floor = 0, to = 1, index = 4, ${stair} }]
${more}`,
    "0.png": plan(120, 80, [[3, 0, 30, 5, 50], STAIR, CAR]),
    "1.png": plan(120, 80, [[2, 10, 45, 60, 75], CAR]),
  };
}

/** The engine without a page. */
class Feed {
  static readonly open: glue.Session[] = [];
  readonly session: glue.Session;
  readonly model: Model;

  constructor(files: Record<string, string | Uint8Array>) {
    this.session = new glue.Session(() => {});
    Feed.open.push(this.session);
    const contents = Object.values(files).map((content) => Buffer.from(content));
    this.session.open(Object.keys(files), contents, false);
    this.session.set_scene(4096);
    this.model = this.at(0).model as Model;
  }

  at(time: number) {
    while (!this.session.seek(time, 100_000));
    const frame = this.session.scene(LOOK, true, 0) as SceneFrame;
    const people = Array.from({ length: frame.places.length / 6 }, (_, at) => {
      const [x, y, z, level, , id] = frame.places.subarray(6 * at);
      return { x, y, z, level, id };
    });
    return { ...frame, people };
  }

  /** Frames a tenth of a second apart, to the end of the run. */
  *frames() {
    for (let tenth = 0; this.session.status().end === null; tenth++) yield this.at(tenth / 10);
  }
}

const RAMP = { stops: ["#000000", "#ffffff"], top: 1 };
const SURFACES =
  "background wall solid floor zone stair door lift area closed fault smoke highlight";
const LOOK = {
  palette: {
    ...Object.fromEntries(SURFACES.split(" ").map((name) => [name, "#808080"])),
    exits: ["#ff0000", "#0000ff"],
  },
  highlighted: null,
  trails: false,
  selected: null,
  colouring: "exit",
  people_ramp: RAMP,
  overlay: "none",
  overlay_ramp: RAMP,
  exit: 0,
} as Parameters<glue.Session["scene"]>[0];

/** Anticlockwise rings count, and clockwise ones are taken off. */
function area(...rings: number[][][]): number {
  const edges = rings.flatMap((ring) =>
    ring.map((from, at) => [from, ring[(at + 1) % ring.length]]),
  );
  return edges.reduce((sum, [from, to]) => sum + (from[0] * to[1] - to[0] * from[1]) / 2, 0);
}

function covers(outlines: (Outline | Spot[][])[], x: number, y: number): boolean {
  const crossed = outlines.flat().flatMap((ring) =>
    ring.filter(([ax, ay], at) => {
      const [bx, by] = ring[(at + 1) % ring.length];
      return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
    }),
  );
  return crossed.length % 2 === 1;
}

test.describe("the engine's shapes", () => {
  let memory: WebAssembly.Memory;
  test.beforeAll(async () => {
    const [starter, whole] = ["starter", "muster_web_bg"].map(
      (name) => new WebAssembly.Module(readFileSync(`www/generated/${name}.wasm`)),
    );
    const complete = await start(starter, () => whole);
    memory = await complete(whole);
  });
  // The glue keeps its views of a memory until they are detached.
  test.afterAll(() => void memory.grow(0));
  // One that is left to the garbage collector might be freed in a later engine's memory.
  test.afterEach(() => Feed.open.splice(0).forEach((session) => session.free()));

  test("a stair has its footprint, its steps and a well, and people stand on the steps", () => {
    const feed = new Feed(house(WALKED));
    const { storeys, fabrics, flights } = feed.model;
    expect(storeys.map(({ elevation }) => elevation.toFixed(2))).toEqual(["0.00", "3.20"]);
    expect(fabrics.map(({ slab }) => covers(slab, 6, 6.4))).toEqual([true, false]);
    expect(covers(fabrics[1].walls, 6, 6.4)).toBe(false);
    // The picture's edge is a wall, except behind the exit.
    expect([1, 4].map((y) => covers(fabrics[0].walls, -0.05, y))).toEqual([true, false]);
    const [{ treads }] = flights;
    expect(treads).toHaveLength(Math.round(3.2 / 0.178));
    expect(area(...treads)).toBeCloseTo(5 * 1.2, 2);
    treads.forEach(([[, , z]], step) => expect(z).toBeCloseTo((3.2 * (step + 1)) / 18, 4));

    const climbers = [...feed.frames()].flatMap(({ people }) =>
      people.filter(({ level }) => level % 1 > 0),
    );
    expect(new Set(climbers.map(({ z }) => z)).size).toBe(18);
    for (const { x, z } of climbers)
      expect(Math.abs(z - (3.2 * (x - 4)) / 5 - 0.09)).toBeLessThan(0.15);
  });

  test("a stair with a half-landing is covered by its treads, which rise evenly", () => {
    const { flights } = new Feed(filesOf("tower")).model;
    expect(flights).toHaveLength(38);
    const { treads } = flights[2];
    expect(treads).toHaveLength(20);
    treads.forEach(([[, , z]], step) => expect(z).toBeCloseTo(3.5 + 0.175 * (step + 1), 4));
    const areas = treads.map((tread) => area(tread)).sort((a, b) => a - b);
    expect(areas[0]).toBeGreaterThan(0.2);
    expect(areas[18]).toBeLessThan(0.5);
    expect(areas[19]).toBeGreaterThan(2);
  });

  for (const [kind, keys] of Object.entries({
    ramp: `${WALKED}, ramp = true`,
    escalator: `${WALKED}, escalator = "down"`,
    queue: "length = 7",
  }))
    test(`everyone is seen, and comes down little by little: ${kind}`, () => {
      const feed = new Feed(house(keys));
      expect(feed.model.flights.map((flight) => flight.kind)).toEqual([kind]);
      const heights = new Map<number, number>();
      for (const { people } of feed.frames()) {
        expect(people).toHaveLength(feed.session.status().inside);
        for (const { id, z } of people) {
          expect(Math.abs((heights.get(id) ?? 3.2) - z)).toBeLessThan(0.5);
          heights.set(id, z);
        }
      }
      expect([...heights.values()]).toEqual([0, 0, 0, 0, 0, 0]);
    });

  test("a lift's car gathers speed and brakes, with its rider on its floor", () => {
    const feed = new Feed(filesOf("test-nist-lift"));
    const frames = [...feed.frames()];
    const heights = frames.map(({ cars }) => cars[0][2]);
    expect([heights[0], Math.max(...heights), heights.at(-1)]).toEqual([0, 3.5, 0]);
    // At 1.2 m/s², 3.5 m take 3.42 s each way, and the speed peaks at 2.05 m/s.
    const underWay = frames.filter(({ cars }) => cars[0][2] > 0 && cars[0][2] < 3.5);
    expect(Math.abs(underWay.length / 10 - 2 * 3.42)).toBeLessThan(0.25);
    const speeds = heights.slice(1).map((height, at) => 10 * Math.abs(height - heights[at]));
    expect(Math.abs(Math.max(...speeds) - 2.05)).toBeLessThan(0.15);
    for (const { cars, people } of underWay.slice(-30)) expect(people[0].z).toBe(cars[0][2]);
  });

  test("a room that is turned by 37 degrees has straight walls", () => {
    const [cos, sin] = [Math.cos((37 * Math.PI) / 180), Math.sin((37 * Math.PI) / 180)];
    const pixels = Array.from({ length: 160 * 160 }, (_, at): Rectangle => {
      const [column, row] = [at % 160, Math.floor(at / 160)];
      const [x, y] = [column - 79.5, 79.5 - row];
      const [along, across] = [x * cos + y * sin, y * cos - x * sin];
      const out = Math.max(Math.abs(along) - 50, Math.abs(across) - 30);
      const index = out > 3 ? 1 : out > 0 ? 0 : Math.abs(along - 30) < 5 ? 3 : 2;
      return [index, column, row, column + 1, row + 1];
    });
    const toml = HALL_TOML.replace(/exits = .*/, "exits = [{ index = 3 }]");
    const [{ walls, slab }] = new Feed({ "hall.toml": toml, "hall.png": plan(160, 160, pixels) })
      .model.fabrics;
    expect(walls.map((rings) => rings.length)).toEqual([2]);
    expect(walls[0].flat().length).toBeLessThanOrEqual(16);
    expect(Math.abs(area(walls[0][1]) + 10 * 6)).toBeLessThan(1);
    expect(Math.abs(area(...slab.flat()) - 10.6 * 6.6)).toBeLessThan(1);
  });

  test("a wall that meets the mass round a building is solid", () => {
    const picture = plan(120, 80, [
      [0, 0, 0, 120, 10],
      [0, 70, 10, 74, 50],
      [2, 20, 20, 60, 70],
      [3, 110, 30, 120, 50],
    ]);
    const toml = HALL_TOML.replace(/exits = .*/, "exits = [{ index = 3 }]");
    const [{ walls }] = new Feed({ "hall.toml": toml, "hall.png": picture }).model.fabrics;
    expect([5, 6.95, 7.8].map((y) => covers(walls, 7.21, y))).toEqual([true, true, false]);
  });

  test("smoke thickens where the fire is, and a rewind clears it and brings everyone back", () => {
    const feed = new Feed(filesOf("hall-fire"));
    const atFirst = feed.at(0).people;
    const veils = (time: number) => {
      const { size, pixel, veils } = feed.at(time).smoke ?? { size: [0], pixel: 1, veils: [] };
      return [6, 25].map((x) => veils[Math.floor(13 / pixel) * size[0] + Math.floor(x / pixel)]);
    };
    // 60 s into the run, the foyer has 0.3 a metre.
    expect(veils(60)).toEqual([Math.round((255 * 0.85 * 0.3) / 1.3), 0]);
    expect(veils(0)).toEqual([0, 0]);
    expect(feed.at(0).people).toEqual(atFirst);
  });
});

const view = ({ page }: App) => page.locator(".scene canvas");
const label = ({ page }: App, text: string) => page.locator(".scene-label", { hasText: text });

async function middle(element: Locator) {
  const { x = NaN, y = NaN, width = 0, height = 0 } = (await element.boundingBox()) ?? {};
  return { x: x + width / 2, y: y + height / 2 };
}

async function show(app: App, files: Files, title: string, exit: string) {
  await app.open(files, title);
  await app.rewind();
  await app.button("3D").click();
  await expect(label(app, exit)).toBeVisible();
  await app.settle();
}

/** Where on the page the 3D view has a colour. Lighting may darken it. */
async function pixelsOf(app: App, hex: string) {
  const url = await view(app).evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const { data, width, channels } = decode(Buffer.from(url.split(",")[1], "base64"));
  const [wanted, box] = [[...Buffer.from(hex.slice(1), "hex")], await view(app).boundingBox()];
  const found = [];
  for (let at = 0; at < data.length / channels; at++) {
    const shares = wanted.map((channel, offset) => data[at * channels + offset] / channel);
    if (Math.max(...shares) - Math.min(...shares) < 0.08 && shares[0] > 0.5)
      found.push({ x: (box?.x ?? 0) + (at % width), y: (box?.y ?? 0) + Math.floor(at / width) });
  }
  return found;
}

const [BLUE, RED] = ["#1f6fd0", "#e02d3c"];
const amount = async (app: App, hex: string) => (await pixelsOf(app, hex)).length;

test("it is cut away, pulled apart and orbited, and a link brings all that back", async ({
  app,
  page,
}) => {
  await show(app, house(WALKED), "House", "Door");
  expect(await amount(app, BLUE)).toBeGreaterThan(300);
  const gap = async () =>
    (await middle(label(app, "Ground"))).y - (await middle(label(app, "Upper"))).y;
  const together = await gap();
  await app.button("Cut away").click();
  await page.getByLabel("Floors apart").fill("100");
  await expect.poll(gap).toBeGreaterThan(1.5 * together);
  await page.getByLabel("Cut from above").fill("1");
  await expect(label(app, "Upper")).toHaveCount(0);
  expect(await amount(app, BLUE)).toBe(0);
  await page.getByLabel("Cut from above").fill("0");
  await page.getByLabel("Cut from the front").fill("60");
  await expect.poll(() => amount(app, BLUE)).toBe(0);
  await page.getByLabel("Cut from the front").fill("5");
  await app.button("Cut away").click();

  const [door, centre] = [() => middle(label(app, "Door")), await middle(view(app))];
  expect((await door()).x).toBeLessThan(centre.x);
  await view(app).focus();
  for (let press = 0; press < 18; press++) await page.keyboard.press("ArrowRight");
  await expect.poll(async () => (await door()).x).toBeGreaterThan(centre.x);
  const byKeys = await door();
  await page.mouse.move(centre.x, centre.y);
  await page.mouse.down();
  await page.mouse.move(centre.x + 60, centre.y, { steps: 2 });
  await page.mouse.up();
  await expect.poll(door).not.toEqual(byKeys);
  await app.settle();

  // A link opens without the side panel, so the view is wider.
  const offCentre = async () => {
    const [own, all] = [await door(), await middle(view(app))];
    return [own.x - all.x, own.y - all.y];
  };
  const [[across, down], link] = [await offCentre(), await app.link()];
  await page.goto("about:blank");
  await page.goto(link);
  await expect.poll(offCentre).toEqual([expect.closeTo(across, -0.5), expect.closeTo(down, -0.5)]);
  await page.goto("about:blank");
  await page.goto(link.replace(/\/3d=.*/, ""));
  await expect(app.button("3D")).toHaveAttribute("aria-pressed", "false");
});

test("a person is picked in either view, and followed down the stair", async ({ app, page }) => {
  await show(app, house(WALKED), "House", "Door");
  const people = await pixelsOf(app, BLUE);
  const { x, y } = people[people.length >> 1];
  await page.mouse.click(x, y);
  const card = page.getByLabel("Selected person");
  const name = /Person \d+/.exec(await card.innerText())?.[0] ?? "nobody";
  expect(Math.abs((await middle(label(app, name))).x - x)).toBeLessThan(15);
  await app.button("Follow closely").click();
  await page.keyboard.press("k");
  await expect(card).toContainText("on a stair");
  await page.keyboard.press("k");
  await expect(label(app, "Upper")).toHaveCount(0);
  const off = async () =>
    Math.abs((await middle(label(app, name))).x - (await middle(view(app))).x);
  await expect.poll(off).toBeLessThan(2);

  await page.keyboard.press("Escape");
  await app.open({ ...HALL_FILES, "hall.toml": HALL_TOML.replace("30 }", "120 }") }, "Two boats");
  await app.rewind();
  const saloon = await middle(page.locator(".zone-label", { hasText: "Saloon" }));
  await page.mouse.click(saloon.x, saloon.y);
  await expect(page.locator(".scene-label.pin")).toHaveText(
    /Person \d+/.exec(await card.innerText())?.[0] ?? "nobody",
  );
});

test("the ship trims and a door shuts as the run goes on, and a rewind undoes both", async ({
  app,
  page,
}) => {
  const more = `duration = 4
ship = { final_trim = 20, growth_time = 3 }
doors = [{ name = "Gate", index = 5 }]
events = [{ time = 1, action = "close", targets = ["Gate"] }]\n`;
  const picture = plan(300, 80, [
    [2, 40, 10, 100, 70],
    [3, 0, 30, 10, 50],
    [4, 290, 30, 300, 50],
    [5, 200, 20, 202, 60],
  ]);
  await show(app, { "hall.toml": more + HALL_TOML, "hall.png": picture }, "Two boats", "Far");
  const rise = async () =>
    (await middle(label(app, "Near"))).y - (await middle(label(app, "Far"))).y;
  const level = await rise();
  expect(await amount(app, RED)).toBe(0);
  await app.button("Run to the end").click();
  await expect.poll(rise).toBeGreaterThan(level + 30);
  expect(await amount(app, RED)).toBeGreaterThan(200);
  await app.rewind();
  await expect.poll(rise).toBeCloseTo(level, 0);
  expect(await amount(app, RED)).toBe(0);

  await app.button("Hide the plan").click();
  const [video] = Object.values(await app.download("Record a video"));
  const player = await page.context().newPage();
  const reds = await player.evaluate(async (base64) => {
    const player = Object.assign(document.createElement("video"), { muted: true });
    player.src = URL.createObjectURL(
      new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]),
    );
    const reds = () => {
      const [width, height] = [player.videoWidth, player.videoHeight];
      const context = new OffscreenCanvas(width, height).getContext("2d");
      context?.drawImage(player, 0, 0);
      const data = context?.getImageData(0, 0, width, height).data ?? new Uint8ClampedArray();
      return data.filter((red, at) => at % 4 === 0 && red > 2.5 * data[at + 1] && red > 120).length;
    };
    await new Promise((resolve) => (player.onloadeddata = resolve));
    const first = reds();
    await player.play();
    await new Promise((resolve) => (player.onended = resolve));
    return [first, reds()];
  }, video.toString("base64"));
  expect(reds[0]).toBe(0);
  expect(reds[1]).toBeGreaterThan(200);
});

test("without graphics it says so, and the plan stays", async ({ app, page }) => {
  await show(app, HALL_FILES, "Two boats", "Near");
  await view(app).evaluate((canvas: HTMLCanvasElement) =>
    canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context")?.loseContext(),
  );
  await expect(app.alert).toContainText("The 3D view lost its graphics");
  await expect(view(app)).toHaveCount(0);
  await page.keyboard.press("3");
  await expect.poll(() => amount(app, BLUE)).toBeGreaterThan(300);
  await page.keyboard.press("3");
  await page.evaluate(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.keyboard.press("3");
  await expect(app.alert).toContainText("The 3D view needs WebGL 2");
  await expect.poll(async () => (await app.pixels(BLUE))[0]).toBeGreaterThan(1000);
});

test("three.js comes with its licence, only when it is asked for, and then works offline", async ({
  browser,
}, { outputDir }) => {
  expect(readFileSync("dist/THIRD-PARTY-LICENCES-NPM.txt", "utf8")).toMatch(/## three - .*\(MIT\)/);
  const site = await serveCopy(outputDir);
  const context = await browser.newContext({ serviceWorkers: "allow" });
  try {
    const [app, asked] = [new App(await context.newPage()), [] as string[]];
    context.on("request", (request) => asked.push(request.url()));
    const cached = () =>
      app.page.evaluate(async () => {
        const all = (await caches.keys()).map(async (name) => (await caches.open(name)).keys());
        return (await Promise.all(all))
          .flat()
          .map(({ url }) => url)
          .join();
      });
    await app.visit(`${site.address}?example=test-imo-1`);
    await app.page.waitForFunction(() => navigator.serviceWorker.controller);
    expect(asked.join() + (await cached())).not.toMatch(CHUNK);
    await app.button("3D").click();
    await expect.poll(cached).toMatch(CHUNK);
    await site.stop();
    await app.page.reload();
    await app.button("3D").click();
    await expect(app.page.locator(".scene-label.exit")).toBeVisible();
  } finally {
    await context.close();
    await site.stop();
  }
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 800 }, hasTouch: true });

  test("it takes the plan's place, and a finger orbits it", async ({ app, page }) => {
    await show(app, HALL_FILES, "Two boats", "Near");
    await expect(page.locator(".stage > canvas")).toBeHidden();
    expect((await view(app).boundingBox())?.width).toBe(390);
    const [before, { x, y }] = [await middle(label(app, "Near")), await middle(view(app))];
    const browser = await page.context().newCDPSession(page);
    for (const [type, touchPoints] of [
      ["touchStart", [{ x, y }]],
      ["touchMove", [{ x: x + 80, y }]],
      ["touchEnd", []],
    ] as const) {
      await browser.send("Input.dispatchTouchEvent", { type, touchPoints: [...touchPoints] });
      // A finger that leaves at speed would swallow the next tap.
      await app.settle();
    }
    await expect.poll(() => middle(label(app, "Near"))).not.toEqual(before);
    await app.button("3D").tap();
    await expect(page.locator(".stage > canvas")).toBeVisible();
  });

  test("the plan's counts keep off the decks' names, and its keys off the decks", async ({
    app,
    page,
  }) => {
    await app.visit("./?example=cruise-day");
    await expect(page.locator(".kinds")).toContainText("Searching");
    await app.button("Pause").click();
    await app.settle();
    const boxes = (selector: string) =>
      page
        .locator(selector)
        .evaluateAll((all) => all.map((own) => own.getBoundingClientRect().toJSON()));
    const [counts, names, [keys]] = await Promise.all(
      [".zone-label.station", ".floor-label", ".kinds"].map(boxes),
    );
    expect(counts).toHaveLength(6);
    for (const count of counts) {
      const isOver = (name: DOMRect) =>
        name.left < count.right &&
        count.left < name.right &&
        name.top < count.bottom &&
        count.top < name.bottom;
      expect(names.filter(isOver)).toEqual([]);
    }
    // The lowest deck ends where the name of one more would stand.
    expect(keys.top).toBeGreaterThan(2 * names[0].top - names[1].top);
  });
});
