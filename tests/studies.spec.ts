import { readFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "@playwright/test";

import { cli, saved, test } from "./support/app";
import { HALL_FILES } from "./support/plans";

const STUDY_FILES = {
  "study.toml": `version = 1
name = "Speeds"
scenario = "hall.toml"
seeds = 4
variants = [{ name = "<b>Long</b>" }, { name = "Short", set.duration = 20 }]
sweeps = [{ key = "people.speed", values = [1, 2] }]
`,
  ...HALL_FILES,
};

test("the page and the command line give identical rows and reports", async ({ app, page }) => {
  await app.pick(STUDY_FILES);
  await app.button("Do 16 runs").click();
  await expect(page.getByText("All 16 runs done")).toBeVisible();
  const folder = test.info().outputPath("out");
  cli("study", saved(STUDY_FILES), "--out", folder, "--page", page.url());
  for (const [button, name] of [
    ["Runs (.csv)", "runs.csv"],
    ["Cases (.csv)", "cases.csv"],
    ["Save the report", "report.html"],
  ]) {
    const [bytes] = Object.values(await app.download(button));
    expect(bytes.toString(), name).toBe(readFileSync(join(folder, name), "utf8"));
  }
  const row = page.getByRole("row", { name: "Short, people.speed = 1" }).first();
  await expect(row).toContainText("0 of 4 4 time-limit");

  await app.button("<b>Long</b>, people.speed = 2").click();
  await expect(page.getByRole("heading", { name: "<b>Long</b>, people.speed = 2" })).toBeVisible();
  await page.getByRole("button", { name: /seed 3$/ }).click();
  await expect(app.title).toContainText("Two boats");
  const rows = readFileSync(join(folder, "runs.csv"), "utf8").split("\n");
  expect(rows.find((line) => line.startsWith("<b>Long</b>,2,3,"))).toContain(await app.finish());
});

test("a study that is built in the page travels as a link", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  await app.go("Check", "Many runs");
  await app.button("Sweep a parameter").click();
  await page.getByLabel("Key of sweep 1").fill("people.sped");
  await page.getByLabel("Values of sweep 1").fill("1, 1.2 to 1.6");
  await app.set("Runs of each case", "3");
  await app.button("Do 6 runs").click();
  await expect(app.alert).toContainText("Did you mean `speed`?");
  await page.getByLabel("Key of sweep 1").fill("people.speed");
  const link = await app.link();
  expect(cli("check", link)).toContain("6 runs, on 3 seeds");

  await page.goto("about:blank");
  await page.goto(link);
  await app.button("Do 6 runs").click();
  await expect(page.getByText("All 6 runs done")).toBeVisible();
  await expect(app.button("people.speed = [1.2, 1.6]")).toBeVisible();
});

test("a pinned plan is compared with its edited copy", async ({ app, page }) => {
  await app.open(HALL_FILES, "Two boats");
  await app.go("Check", "Many runs");
  await app.set("Runs of each case", "6");
  await app.button("Pin it, and edit a copy to compare").click();
  await app.button("Line").click();
  await app.drag([15, 0], [25, 7]);
  await app.set("Seats at Near", "30");
  await app.go("Check", "Many runs");
  await app.button("Do 12 runs").click();
  await expect(page.getByText("All 12 runs done")).toBeVisible();
  await expect(page.getByRole("row", { name: /% faster/ })).toContainText("p = 0.002 U = 36");
});

test("the ship paper's study starts from one click, and can be cancelled", async ({
  app,
  page,
}) => {
  await app.button("Open").click();
  await page.getByText("Lifeboats, after Vartok and Weinbuch").click();
  await page.getByRole("button", { name: "Speed, occupancy and the news" }).click();
  const cores = await page.evaluate(() => navigator.hardwareConcurrency);
  const running = new RegExp(`of 240 runs on ${cores} cores?, about .* left`);
  await expect(page.getByText(running)).toBeVisible({ timeout: 100_000 });
  await app.button("Cancel").click();
  await expect(page.getByText(/^Stopped after \d+ of 240 runs/)).toBeVisible();
  // The engine's worker, with its threads, and the one that gathers the findings remain.
  const workers = () => page.workers().filter((own) => !own.url().includes("threadWorker"));
  await expect.poll(() => workers().length).toBe(2);
});
