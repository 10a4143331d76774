import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

import { expect } from "@playwright/test";

import { App, cli, cliHash, corpus, saved, test } from "./support/app";
import { office, storey } from "./support/dxf";
import { scanOf } from "./support/pdf";
import { drawing } from "./support/plans";
import { serveCopy } from "./support/site";
import { TRAPPING_MODULE } from "./support/wasm";

const OFFICE = { "office.dxf": office() };
const IMPORTER = /\/(cad|ifc|pdf|simulators|svg)_bg-/;

const review = ({ page }: App) => page.getByRole("region", { name: "Review" });
const row = (app: App, name: string) => review(app).getByRole("heading", { name });

test("a DXF is imported, corrected by a layer, revised and shared", async ({ app, page }) => {
  const fetched: string[] = [];
  page.context().on("request", (request) => fetched.push(IMPORTER.exec(request.url())?.[1] ?? ""));
  await page.reload();
  await app.open(OFFICE, "office");
  expect(fetched.filter(Boolean)).toEqual(["cad"]);
  await expect(row(app, "Exits")).toContainText("1 exit");
  await expect(review(app)).not.toContainText("is a guess");

  await app.button("Change layers").click();
  await expect(page.getByRole("list", { name: "Layers" }).locator(".name")).toHaveText([
    "A-WALL",
    "A-DOOR",
    "A-FURN",
  ]);
  await page.getByLabel("Role of A-FURN").selectOption("Walls");
  await app.settle();
  await app.button("Done").click();
  await expect(row(app, "Layers")).toContainText("2 of 3 for walls");

  await page.getByLabel("Use of all occupied rooms").selectOption("Classroom");
  await expect(review(app)).toContainText("1.86 m² a person");
  await app.pick({ "office-b.dxf": office(8000) });
  await expect(page.getByText("people, exits and settings were kept")).toBeVisible();
  await expect(review(app)).toContainText("1.86 m² a person");
  await expect(row(app, "Layers")).toContainText("2 of 3 for walls");

  await app.go("Run");
  const hash = await app.finish();
  await expect(app.outcome).toContainText("All out in");
  const [area] = Object.values(
    await page.keyboard.press("d").then(() => app.download("Walkable area, for PedPy (.wkt)")),
  );
  expect(String(area)).toContain("POLYGON");
  await page.keyboard.press("Escape");

  const link = await app.link();
  await page.goto("about:blank");
  await app.visit(link);
  expect(await app.finish()).toBe(hash);
  await app.go("Plan", "Drawing");
  await expect(review(app)).toContainText("drop office-b.dxf here again");

  await app.pick({ "other.dxf": office(1000) });
  await app.button("Open it as a new plan instead").click();
  await expect(app.title).toHaveText("other");
  await expect(row(app, "Layers")).toContainText("1 of 3 for walls");
});

test("a damaged file and a cancelled import leave the work, and a missing exit is asked for", async ({
  app,
  page,
}) => {
  await app.open({ "hall.wkt": "POLYGON ((0 0, 12 0, 12 8, 0 8, 0 0))" }, "hall");
  await app.button("Draw an exit").click();
  await app.settle();
  await app.drag([9, 3], [10.5, 5]);
  await expect(row(app, "Exits")).toContainText("1 exit");

  await app.pick({ "cut.dwg": `AC1032${"\0".repeat(200)}` });
  await expect(app.alert).toContainText(/damaged/);
  await app.button("Dismiss").click();

  // A reader that never arrives keeps the import under way.
  await page.context().route(IMPORTER, () => undefined);
  const started = page.waitForEvent("worker");
  await app.pick(OFFICE);
  const ended = (await started).waitForEvent("close");
  await app.button("Cancel").click();
  await ended;
  await app.settle();
  await expect(app.alert).toHaveCount(0);
  await expect(app.title).toHaveText("hall");
  await expect(row(app, "Exits")).toContainText("1 exit");
});

test("an importer that traps leaves the work, and the next import succeeds", async ({
  app,
  page,
}) => {
  await app.open(OFFICE, "office");
  await page
    .context()
    .route(IMPORTER, (route) => route.fulfill({ body: TRAPPING_MODULE }), { times: 1 });
  await app.pick({ "office-b.dxf": office(8000) });
  await expect(app.alert).toContainText("The reader broke off");
  await expect(app.title).toHaveText("office");
  await expect(row(app, "Exits")).toContainText("1 exit");
  await app.pick({ "office-b.dxf": office(8000) });
  await expect(page.getByText("Opened as a new revision")).toBeVisible();
});

for (const [kind, files] of Object.entries({
  "a scanned PDF runs": { "flat.pdf": scanOf(drawing()) },
  "a file for each floor runs": { "level 1.dxf": storey(false), "level 0.dxf": storey(true) },
})) {
  test(`${kind} as on the command line`, async ({ app }) => {
    await app.pick(files);
    await expect(row(app, "Exits")).toContainText("1 exit");
    await app.go("Run");
    const hash = await app.finish();
    await expect(app.outcome).toContainText("All out in");
    const imported = join(dirname(saved(files)), "imported");
    const paths = Object.keys(files).map((name) => join(dirname(imported), name));
    const { floors } = JSON.parse(cli("import", ...paths, "--out", imported, "--json"));
    expect(floors).toHaveLength(paths.length);
    expect(cliHash(imported)).toBe(hash);
  });
}

test("an importer is cached only once it is used, and then works offline", async ({ browser }, {
  outputDir,
}) => {
  const site = await serveCopy(outputDir);
  const context = await browser.newContext({ serviceWorkers: "allow" });
  try {
    const app = new App(await context.newPage());
    const cached = () =>
      app.page.evaluate(async () => {
        const all = await Promise.all(
          (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
        );
        return all
          .flat()
          .map(({ url }) => url)
          .join("\n");
      });
    await app.visit(`${site.address}?example=test-imo-1`);
    await expect
      .poll(() => app.page.evaluate(() => navigator.serviceWorker.controller !== null))
      .toBe(true);
    expect(await cached()).not.toMatch(IMPORTER);
    expect(await cached()).not.toContain("LICENCES");
    const licences = await context.request.get(`${site.address}THIRD-PARTY-LICENCES-NPM.txt`);
    expect(await licences.text()).toMatch(/## comlink[^]*## workbox-core/);

    await app.open(OFFICE, "office");
    await expect.poll(cached).toMatch(IMPORTER);
    await site.stop();
    await app.pick({ "office-b.dxf": office(8000) });
    await expect(app.page.getByText("Opened as a new revision")).toBeVisible();
  } finally {
    await context.close();
    await site.stop();
  }
});

/** Opens a file of the corpus, with its JuPedSim project if it has one. */
async function openReal(app: App, path: string) {
  const [folder, name] = path.split("/");
  const stem = name.replace(/\.\w+$/, "");
  const project = `${stem}.config.json`;
  const hasProject = existsSync(join(process.env.MUSTER_CORPUS ?? "", "cad", folder, project));
  await app.pick(corpus(`cad/${folder}`, name, ...(hasProject ? [project] : [])));
  await expect(app.title.filter({ hasText: stem }).or(app.alert)).toBeVisible({ timeout: 90_000 });
  await expect(app.alert).toHaveCount(0);
  await expect(review(app)).toBeVisible();
}

test("a real file for each reader reaches the review", async ({ app }) => {
  for (const path of [
    "dwg/contoso-simple-ground.dwg",
    "ifc/fzk-haus.ifc",
    "pdf/hobbyshop-n51.pdf",
    "svg/hobbyshop-dupont.svg",
    "wkt/rimea-10.wkt",
  ])
    await test.step(path, () => openReal(app, path));
});

/** These test a reader, and show no building. */
const NO_BUILDINGS = ["netdxf-binary.dxf", "bottleneck-zone.wkt"];

const root = join(process.env.MUSTER_CORPUS ?? "", "cad");
const isLong = process.env.MUSTER_LONG === "1" && existsSync(root);
for (const folder of isLong ? readdirSync(root) : []) {
  for (const name of readdirSync(join(root, folder))) {
    if (!name.endsWith(`.${folder}`) || NO_BUILDINGS.includes(name)) continue;
    test(`${name} runs to its end, or asks for an exit`, async ({ app }) => {
      test.slow();
      await openReal(app, `${folder}/${name}`);
      if (await app.button("Draw an exit").isVisible()) return;
      await app.go("Run");
      await app.finish();
      await expect(app.outcome).toContainText("All out in");
    });
  }
}
