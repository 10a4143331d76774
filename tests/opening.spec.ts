import { expect } from "@playwright/test";

import { type Files, test } from "./support/app";
import { FAR_EXIT, HALL, HALL_FILES, HALL_TOML, NEAR_EXIT, plan, ZONE } from "./support/plans";

test("a dropped image runs, with the scale, people, seats and seed set in the page", async ({
  app,
  page,
}) => {
  await page.dispatchEvent("main", "drop", {
    dataTransfer: await app.transfer({ "hall.png": HALL }),
  });
  await expect(app.title).toHaveText("hall");
  await app.set("Scale", "0,2");
  await expect(page.getByText("60 × 16 m")).toBeVisible();
  await app.set("People in Zone 1", "25");
  await app.set("Seats at Exit 1", "5");
  await app.set("Seats at Exit 2", "12");
  await app.go("People");
  await app.set("Walking speed", "1.5-2");
  await expect(page.getByLabel("Walking speed")).toHaveValue("1.5 to 2");
  const first = await app.finish();
  await expect(app.outcome).toContainText("Exits full after");
  await expect(app.outcome).toContainText("8 without a seat");
  await app.go("Run");
  await app.set("Seed", "2");
  await app.rewind();
  expect(await app.finish()).not.toBe(first);
});

const BAD_FILES: [string, Files, RegExp][] = [
  ["not an image", { "notes.png": "Dear all" }, /notes\.png.*not a/],
  ["a cut-off file", { "hall.png": HALL.subarray(0, 90) }, /cut off/],
  ["no exit", { "hall.png": plan(300, 80, [ZONE]) }, /no exit/],
  [
    "no spawn zone",
    { ...HALL_FILES, "hall.toml": HALL_TOML.replace(/spawns.*/, "") },
    /no spawn zone/,
  ],
  [
    "a zone with no way out",
    {
      ...HALL_FILES,
      "hall.png": plan(300, 80, [
        ZONE,
        NEAR_EXIT,
        FAR_EXIT,
        [0, 20, 0, 21, 80],
        [0, 200, 0, 201, 80],
      ]),
    },
    /"Saloon" has no way out/,
  ],
  [
    "more people than fit",
    { ...HALL_FILES, "hall.toml": HALL_TOML.replace("30", "90000") },
    /more people than fit/,
  ],
  [
    "a NaN",
    { ...HALL_FILES, "hall.toml": `${HALL_TOML}people = { speed = nan }` },
    /line 8.*people\.speed.*NaN/,
  ],
  ["a missing image", { "hall.toml": HALL_TOML }, /hall\.png.*both together/],
];

test("bad files get a message that names the cause, and the open scenario stays", async ({
  ship: app,
}) => {
  await app.rewind();
  await app.button("Step 0.1 s").click();
  for (const [fault, files, message] of BAD_FILES) {
    await test.step(fault, async () => {
      await app.pick(files);
      await expect(app.alert).toContainText(message);
      await expect(app.title).toHaveText("Cruise ship, boat deck");
      expect(await app.seconds()).toBe(0.1);
    });
  }
});

test("a bad value is refused beside its field, and the run keeps the old one", async ({
  app,
  page,
}) => {
  await app.open(HALL_FILES, "Two boats");
  await app.go("People");
  const before = await app.finish();
  for (const [typed, message] of [
    ["-1", /is -1, but must be a number from 0.0001/],
    ["NaN", /is NaN/],
    ["fast", /must be a number/],
  ] as const) {
    await app.set("Walking speed", typed);
    await expect(app.alert).toContainText(message);
  }
  await app.button("Keep 1.2 to 1.4").click();
  await expect(page.getByLabel("Walking speed")).toHaveValue("1.2 to 1.4");
  await app.rewind();
  expect(await app.finish()).toBe(before);
});

test("a plan at the wrong scale can be opened anyway and mended", async ({ ship: app, page }) => {
  await app.pick({ ...HALL_FILES, "hall.toml": HALL_TOML.replace("0.1", "0.005") });
  await app.button("Open it and mend it").click();
  await expect(page.getByText(/The scale looks wrong/)).toBeVisible();
  await app.go("Run");
  await expect(app.button("Play")).toBeDisabled();
  await app.button("Mend the plan").click();
  await app.set("Scale", "0.1");
  await app.go("Run");
  await app.finish();
  await expect(app.outcome).toContainText("All out");
});

test("names are shown as text", async ({ app, page }) => {
  const name = "<img src=x onerror=alert(1)>";
  await app.open(
    { ...HALL_FILES, "hall.toml": HALL_TOML.replace(/Two boats|Near|Saloon/g, name) },
    name,
  );
  await expect(page.locator(".exit-label").first()).toContainText(name);
  await app.go("Plan", "Drawing");
  await app.button("Open").click();
  await expect(page.getByRole("dialog")).toContainText(name);
  await expect(page.locator("img")).toHaveCount(1);
});

test("a pasted image opens", async ({ app, page }) => {
  const clipboardData = await app.transfer({ "image.png": HALL });
  await page.evaluate(
    (clipboardData) => dispatchEvent(new ClipboardEvent("paste", { clipboardData })),
    clipboardData,
  );
  await expect(app.title).toHaveText("image");
});

test("JPEG and WebP from the browser's own encoders open and run", async ({ app, page }) => {
  for (const format of ["jpeg", "webp"]) {
    const bytes = await page.evaluate(
      async ({ png, type }) => {
        const canvas = new OffscreenCanvas(300, 80);
        canvas
          .getContext("2d")
          ?.drawImage(await createImageBitmap(new Blob([new Uint8Array(png)])), 0, 0);
        return [
          ...new Uint8Array(
            await (await canvas.convertToBlob({ type, quality: 0.8 })).arrayBuffer(),
          ),
        ];
      },
      { png: [...HALL], type: `image/${format}` },
    );
    await app.open({ [`${format}.${format}`]: Buffer.from(bytes) }, format);
    await expect(page.locator(".legend li")).toHaveCount(4);
    await app.go("Run");
    await app.finish();
    await expect(app.outcome).toContainText("All out");
  }
});

test("the page answers, and shows progress, while a large plan is prepared", async ({
  ship: app,
  page,
}) => {
  const large = plan(4000, 4000, [ZONE, NEAR_EXIT, FAR_EXIT]);
  await app.pick({ ...HALL_FILES, "hall.png": large });
  await expect(page.getByText("Preparing the plan")).toBeVisible();
  await app.button("Keyboard shortcuts").click();
  await expect(page.getByRole("dialog")).toBeVisible();
  await expect(app.title).toHaveText("Cruise ship, boat deck");
  await expect(app.title).toHaveText("Two boats", { timeout: 100_000 });
});
