import { expect } from "@playwright/test";

import { cliHash, saved, test } from "./support/app";
import { FAR_EXIT, NEAR_EXIT, plan, ZONE } from "./support/plans";

/** 30 by 8 m, with a second zone in the middle. */
const DECK = plan(300, 80, [ZONE, NEAR_EXIT, FAR_EXIT, [5, 110, 10, 130, 70]]);
const BARE = `version = 1
name = "Deck"
metres_per_pixel = 0.1
floors = [{ image = "deck.png" }]
spawns = [{ name = "Saloon", index = 2, count = 8 }, { name = "Bar", index = 5, count = 4 }]
exits = [{ name = "Near", index = 3, capacity = 30 }, { name = "Far", index = 4, capacity = 30 }]
`;
const STATION = `areas = [{ name = "Lobby", polygon = [[16, 1], [22, 1], [22, 7], [16, 7]] }]\n`;

function deck(toml: string) {
  return { "deck.toml": toml, "deck.png": DECK };
}

test("a painted station is counted, and the run ends when all have assembled", async ({
  app,
  page,
}) => {
  await app.open(deck(BARE), "Deck");
  await app.go("Plan", "Drawing");
  await app.button("Area").click();
  await app.fitted(300, 80);
  await app.drag([16, 1], [22, 7]);
  await expect(page.getByLabel("Assembly station")).toBeChecked();
  await expect(page.getByLabel("Refuge")).not.toBeChecked();
  await app.set("Name of Area 1", "Lobby");
  await app.set("Capacity of Lobby", "20");

  await app.go("People");
  await app.unfold("Journeys");
  await app.unfold("Saloon");
  await page.getByLabel("Add a stage").selectOption("Go to");
  await app.button("Give it to all zones").click();
  await expect(page.locator("summary", { hasText: "Bar" })).toContainText("the nearest station");
  await app.finish();
  await expect(app.outcome).toContainText(/All assembled in 0:\d\d/);
  const [label, row] = [page.locator(".station"), app.outcome.locator("li", { hasText: "Lobby" })];
  await expect(label).toHaveText("Lobby: 12 / 20");
  await expect(row).toHaveText("Lobby12/ 20");
  await expect(page.locator(".kinds")).toHaveText("Waiting 12");
  await expect(page.getByRole("img", { name: "Chart: Arrivals at each station" })).toBeVisible();
  // Those who wait are green, and those on their way blue.
  const [waiting, going] = await app.pixels("#0f9d76", "#1f6fd0");
  expect([waiting > 500, going]).toEqual([true, 0]);

  await app.rewind();
  await expect(label).toHaveText("Lobby: 0 / 20");
  await expect(row).toHaveText("Lobby0/ 20");
});

test("a drill made in the form runs as its file does, also from a link and after a reload", async ({
  app,
  page,
}) => {
  await app.open(deck(BARE + STATION), "Deck");
  await app.go("People");
  await app.unfold("Journeys");
  await app.button("Add a signal").click();
  await app.set("Name of Signal 1", "Go");
  await app.set("Given after assembly", "2");
  await page.getByLabel("All exits wait for it").click();

  await app.unfold("Saloon");
  const journey = page.getByRole("group", { name: "Journey of Saloon" });
  for (const [before, kind] of ["Leave by", "Wait", "Go to", "Wait until", "Wait for"].entries()) {
    await journey.getByLabel("Add a stage").selectOption(kind);
    await expect(journey.locator("li")).toHaveCount(before + 1);
  }
  await app.button("Remove stage 3").click();
  await app.button("Move stage 2 up").click();
  await expect(journey.locator("li b")).toHaveText(["Go to", "Wait", "Wait for", "Leave by"]);
  await app.set("Time of stage 2", "1 to 3");
  await journey.getByLabel("Choose for stage 1").selectOption("Lobby");
  await journey.getByLabel("Choose for stage 4").selectOption("Far");
  await app.button("Move stage 4 up").click();
  await expect(app.alert).toContainText("must be the last");
  await app.button("Add crew").click();
  await app.unfold("Crew 1");
  await page.getByLabel("Crew 1 start in").selectOption("Bar");
  await app.set("Number of Crew 1", "1");
  await expect(page.getByText("Used by Saloon, Near, Far.")).toBeVisible();

  const hash = await app.finish();
  await expect(app.outcome).toContainText(/All assembled\d:\d\dGo\d:\d\dRooms searched(\d) of \1/);
  const written = (BARE + STATION)
    .replace(
      "count = 8",
      `count = 8, journey = [{ go = "Lobby" }, { wait = [1, 3] }, { wait_for = "Go" }, { leave = "Far" }]`,
    )
    .replace(
      "count = 4 }",
      `count = 4 }, { name = "Crew 1", within = "Bar", count = 1, response = 0, journey = [{ sweep = [] }, { go = [] }] }`,
    )
    .replaceAll("capacity = 30", `capacity = 30, signal = "Go"`)
    .concat(`signals = [{ name = "Go", time = 300, after_assembly = 2 }]`);
  expect(cliHash(saved(deck(written)))).toBe(hash);
  expect(cliHash(await app.link())).toBe(hash);

  await expect(page.getByText("Saved in this browser")).toBeVisible();
  await app.visit();
  expect(await app.finish()).toBe(hash);
});

test("someone who waits says so, and steps back from a boat that is lost", async ({
  app,
  page,
}) => {
  const toml = (BARE + STATION)
    .replace("count = 8", `count = 1, journey = [{ go = [] }, { wait_until = 30 }, { leave = [] }]`)
    .replace("count = 4", "count = 1, response = 50")
    .replaceAll("capacity = 30", "capacity = 30, launch = 60")
    .concat(`events = [{ time = 48, action = "close", targets = ["Far"] }]\n`);
  await app.open(deck(toml), "Deck");
  await app.go("Plan", "Ship");
  await app.set("Final heel", "6");
  await app.set("Growing for", "0:30");
  await app.unfold("Speed on a slope");
  await app.set("Deck, sloping sideways", "0: 1, 20: 0.8");
  await expect(page.locator(".curve mark")).toHaveCount(3);
  await page.goto(`${await app.link()}/time=25/person=0`);

  const card = page.getByLabel("Selected person");
  await expect(card).toContainText(/Person 1 waiting.*InLobby/);
  await expect(app.outcome).toContainText("Heel5.0°");
  await app.finish();
  await expect(card).toContainText(/out at.*ByNear/);
  await expect(app.outcome).toContainText("Last boat launched");
  await page.getByLabel("Timeline").fill("46");
  await expect(card).toContainText("in a boat that will be lost");
});

test("a ship is assessed once it has what the cases need", async ({ app, page }) => {
  const toml = BARE.replace("count = 8", `count = 8, use = "cabin"`) + STATION;
  await app.open(deck(toml), "Deck");
  await app.go("Check", "IMO's cases");
  await app.button("First look").click();
  await expect(app.alert).toContainText(`none is given for "Bar"`);

  await app.button("Give the spaces their uses").click();
  await app.unfold("Spaces");
  await app.unfold("Bar");
  await page.getByLabel("Use of Bar").selectOption("public-space");
  await app.set("Berths or seats", "8");
  await app.set("Bulkheads", "7");
  await app.button("Assess the ship").click();
  await expect(page.getByLabel("Runs done")).toBeVisible();
  await app.button("Cancel").click();
  await expect(page.getByRole("heading", { name: /^Stopped after/ })).toBeVisible();

  await app.button("First look").click();
  const findings = page.getByLabel("Findings");
  await expect(findings).toContainText(/All \d+ runs done/, { timeout: 100_000 });
  // It is built only once the runs by night are over.
  await expect(findings.getByRole("heading", { name: /^Case 3/ })).toBeVisible();
  await expect(findings).toContainText("The ship has 2 main vertical zones");
  await expect(findings).toContainText("too few runs");
  const [runs] = Object.values(await app.download("Runs (.csv)"));
  const [report] = Object.values(await app.download("Save the report"));
  expect(String(report)).toContain("Evacuation analysis of Deck");
  const byDay = saved(await app.download("Save case 2"));
  expect(String(runs)).toMatch(new RegExp(`^2,3,.*${cliHash(byDay, "--seed", "3")}`, "m"));
});
