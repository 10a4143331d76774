import { truncateSync } from "node:fs";
import { dirname } from "node:path";

import { expect } from "@playwright/test";

import { cliHash, saved, test } from "./support/app";
import { HALL, HALL_FILES, HALL_TOML, NEAR_EXIT, plan, FAR_EXIT, ZONE } from "./support/plans";

const WALLED = plan(300, 80, [ZONE, NEAR_EXIT, FAR_EXIT, [0, 150, 0, 152, 65]]);

test("a dropped folder gives the command line's run, whatever else is in it", async ({ app }) => {
  const scenario = saved({
    "project/hall.toml": HALL_TOML.replace("hall.png", "plans/hall.png"),
    "project/plans/hall.png": HALL,
    "project/hall.png": WALLED,
    "project/old/hall.toml": HALL_TOML,
    "project/._hall.toml": "",
    "project/film.mp4": "",
    ...Object.fromEntries([...Array(150).keys()].map((at) => [`project/plans/a${at}.log`, ""])),
  });
  truncateSync(`${dirname(scenario)}/film.mp4`, 450e6);
  await app.drop(dirname(scenario));
  await expect(app.title).toHaveText("Two boats");
  expect(await app.finish()).toBe(cliHash(scenario));
  expect(cliHash(dirname(scenario))).toBe(cliHash(scenario));
});

test("a dropped study takes each variant's own plan, and is refused if one is missing", async ({
  app,
  page,
}) => {
  const variants = ["open", "walled"].map(
    (name) => `{ name = "${name}", scenario = "${name}/hall.toml" }`,
  );
  const study = saved({
    "doors/study.toml": `version = 1\nseeds = 2\nset.seed = 3\nvariants = [${variants.join(", ")}]`,
    "doors/open/hall.toml": HALL_TOML,
    "doors/open/hall.png": HALL,
    "doors/walled/hall.toml": HALL_TOML,
  });
  await app.drop(dirname(study));
  await expect(app.alert).toContainText("would have to serve as both");
  saved({ "doors/walled/hall.png": WALLED });
  await app.drop(dirname(study));
  await expect(page.getByText("Setting `seed` has no effect")).toBeVisible();
});

test("a reload keeps undo and redo, and a file that fails to open leaves them alone", async ({
  app,
  page,
}) => {
  const people = page.getByLabel("People in Saloon", { exact: true });
  await app.open(HALL_FILES, "Two boats");
  const first = await app.finish();
  await app.go("Plan", "Drawing");
  await page.getByLabel("Role of #00c800").selectOption("Wall");
  await app.settle();
  await app.go("People");
  for (const count of ["40", "50"]) await app.set("People in Saloon", count);
  await page.keyboard.press("Control+z");
  await expect(people).toHaveValue("40");
  await app.pick({ "broken.muster": "PK\x03\x04" });
  await expect(app.alert).toContainText("damaged");
  await expect(page.getByText("Saved in this browser")).toBeVisible();

  await page.reload();
  await expect(app.title).toHaveText("Two boats");
  await app.go("People");
  await expect(people).toHaveValue("40");
  await page.keyboard.press("Control+Shift+z");
  await expect(people).toHaveValue("50");
  for (let step = 0; step < 3; step++) {
    await page.keyboard.press("Control+z");
    await app.settle();
  }
  await expect(people).toHaveValue("30");
  await app.rewind();
  expect(await app.finish()).toBe(first);
});
