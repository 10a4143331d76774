import { expect } from "@playwright/test";

import { cliHash, corpus, saved, test } from "./support/app";
import { chromiumWith, SOFTWARE_WEBGL } from "./support/chromium";
import { FAR_EXIT, HALL_TOML, NEAR_EXIT, plan, type Rectangle, ZONE } from "./support/plans";

// Here the browser optimises the engine as it does for users.
test.use({ launchOptions: chromiumWith(SOFTWARE_WEBGL) });

test("the examples end in the same state in the browser and on the command line", async ({
  ship: app,
}) => {
  expect(await app.finish()).toBe(cliHash("example:ship"));
  await app.choose("Concert hall");
  await expect(app.title).toHaveText("Concert hall");
  await expect(app.outcome.locator("code")).toHaveCount(0);
  expect(await app.finish()).toBe(cliHash("example:hall"));
});

test("so does a real ship's deck, opened with its .conf", async ({ app }) => {
  const files = corpus("ship-deck", "costa_voyager_31.conf", "costa_voyager_deck6.png");
  await app.open(files, "costa_voyager_31");
  expect(await app.finish()).toBe(cliHash(saved(files)));
  await expect(app.outcome).toContainText("All out");
});

test("so do generated plans, stopped in the thick of it", async ({ app }) => {
  let state = 2000;
  const below = (limit: number) => (state = (state * 48271) % 2147483647) % limit;
  for (let round = 0; round < 8; round++) {
    const obstacles = Array.from({ length: 12 }, (): Rectangle => {
      const [left, top] = [20 + below(250), below(70)];
      return [0, left, top, left + 1 + below(12), top + 1 + below(10)];
    });
    const settings = `seed = ${below(1e9)}
      duration = 12
      people = { speed = { mean = ${1 + below(5)}, sd = 0.3 }, response = [0, ${below(4)}] }
      movement.social_force = { ${round % 2 ? "max_force = 200" : "repulsion_range = 0.11"} }`;
    const files = {
      "hall.toml": `${HALL_TOML.replace("Two boats", `Plan ${round}`).replace("30", "110")}${settings}`,
      "hall.png": plan(300, 80, [ZONE, NEAR_EXIT, FAR_EXIT, ...obstacles]),
    };
    await app.open(files, `Plan ${round}`);
    await app.rewind();
    expect(await app.finish()).toBe(cliHash(saved(files)));
  }
});
