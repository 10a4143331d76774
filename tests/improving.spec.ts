import { readFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "@playwright/test";

import { cli, saved, test } from "./support/app";
import { plan } from "./support/plans";

/** A hall of 12 by 8 m in solid, with a lobby behind a doorway of 0.8 m, and a wide exit from that. */
const FILES = {
  "hall.toml": `version = 1
name = "Club"
metres_per_pixel = 0.1
preset = "measured"
floors = [{ image = "hall.png" }]
spawns = [{ name = "<i>Dancers</i>", index = 2, count = 50 }]
exits = [{ name = "Street", index = 3 }]
`,
  "hall.png": plan(190, 100, [
    [0, 0, 0, 190, 100],
    [2, 10, 10, 130, 90],
    [1, 132, 30, 170, 70],
    [1, 130, 46, 132, 54],
    [3, 170, 38, 174, 62],
  ]),
};

test("a run's diagnosis names its bottleneck, and marks it on the plan", async ({ app, page }) => {
  await app.open(FILES, "Club");
  await app.finish();
  await expect(app.outcome).toContainText("The worst bottleneck is Doorway 1.");
  await expect(app.outcome).toContainText("By hand it takes 1:");
  await app.button("Why?").click();
  const summary = JSON.parse(cli("run", saved(FILES), "--json")) as {
    diagnosis: { sentences: string[]; hand_calculation: { explanation: string } };
  };
  const { sentences, hand_calculation: byHand } = summary.diagnosis;
  const shown = page.getByRole("group", { name: "Diagnosis" }).getByRole("listitem");
  await expect(shown).toHaveText([...sentences, byHand.explanation]);
  await expect(page.locator(".diagnosed .bottleneck").first()).toHaveText("1");
  await expect(page.locator(".diagnosed path").first()).toHaveAttribute("d", /^M.*L/);
  await app.button("Charts").click();
  await expect(page.locator(".diagnosed")).toHaveCount(0);
});

test("a search keeps to fixed walls, resumes, and finds what the command does", async ({
  app,
  page,
}) => {
  await app.open(FILES, "Club");
  await app.go("Improve");
  const picture = page.locator(".marked-plan image");
  await picture.waitFor();
  const { x, y, width, height } = (await picture.boundingBox()) ?? {
    x: 0,
    y: 0,
    width: 0,
    height: 0,
  };
  await page.mouse.move(x + 2, y + 2);
  await page.mouse.down();
  await page.mouse.move(x + width - 2, y + 0.8 * height, { steps: 2 });
  await page.mouse.up();
  await expect(page.getByLabel("Fixed walls 1, Floor 1")).toBeVisible();
  await app.go("Report");
  await app.unfold("Title block");
  await app.set("Author", "none");
  await app.set("Date", "2027-05-04");

  await app.go("Improve");
  for (const kind of ["Widen doors and stairs", "Send zones to other exits or stations"]) {
    await expect(page.getByLabel(kind)).toBeChecked();
    await page.getByLabel(kind).uncheck();
  }
  await app.button("Search").click();
  await page.getByRole("listitem", { name: "Best so far" }).waitFor();
  await app.button("Cancel").click();
  await expect(page.getByRole("heading", { name: /^Stopped after/ })).toBeVisible();
  await app.button("Resume").click();
  const best = page.getByRole("listitem", { name: "Proposal 1" });
  await expect(best).toContainText(/outer wall of <i>Dancers<\/i>, at x = [\d.]+ m, y = 1.0 m/, {
    timeout: 60_000,
  });

  const [report] = Object.values(await app.download("Save the report"));
  expect(String(report)).toContain("<dt>Author</dt><dd>none</dd>");
  const [parts] = Object.values(await app.download("Figures and tables"));
  expect(parts.includes("figure-01-plan.svg")).toBe(true);

  await best.getByRole("button", { name: "Play both" }).click();
  await page.getByRole("dialog").getByLabel("Speed").selectOption("32");
  const captions = page.getByRole("dialog").locator("figcaption");
  await expect(captions).toHaveText([
    /^As it is All out in 0:[3-5]/,
    /^Proposal 1 All out in 0:[12]/,
  ]);
  await page.keyboard.press("Escape");

  await app.go("Report");
  expect(Object.values(await app.download("Save the report"))).toEqual([report]);
  const [link, folder] = [await app.link(), test.info().outputPath("out")];
  await page.keyboard.press("Escape");
  cli("improve", link, "--add-exit", "1.2", "--out", folder, "--page", page.url().split(/[?#]/)[0]);
  expect(String(report)).toBe(readFileSync(join(folder, "report.html"), "utf8"));

  await app.go("Improve");
  await best.getByRole("button", { name: "Open it" }).click();
  await expect(app.title).toHaveText("Club, proposal 1");
  expect(cli("run", join(folder, "proposal-1.muster"))).toContain(await app.finish());
});

test("one click loses each exit in turn", async ({ app, page }) => {
  await app.open(FILES, "Club");
  await app.go("Improve");
  await app.button("Lose each exit and stair").click();
  await expect(page.getByText("All 20 runs done")).toBeVisible();
  await expect(page.locator(".answer").nth(1)).toContainText(
    "Without Street: In 10 of 10 runs people were left behind, 50 on average.",
  );
});
