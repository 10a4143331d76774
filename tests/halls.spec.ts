import { expect } from "@playwright/test";
import { cliHash, test } from "./support/app";

test("a lecture hall shows pressure and stumbles, with the command line's state", async ({
  app,
  page,
}) => {
  await app.example("Lecture hall 1: two doors");
  await app.rewind();
  for (let step = 0; step < 12; step++) await page.keyboard.press(".");
  await expect(page.locator("time")).toHaveText("0:03.0");
  await expect(page.getByText("people behind or more")).toBeVisible();
  expect((await app.pixels("#e02d3c"))[0]).toBeGreaterThan(50);
  expect(await app.finish()).toBe(cliHash("example:lecture-1"));
  await expect(app.outcome).toContainText(/All out.*Mean exit time.*Stumbling/);
});

test("a pasted matrix opens, and a ragged one is named by its row", async ({ app, page }) => {
  const paste = (text: string) =>
    page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text", text);
      dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    }, text);
  await paste("-1\t-1\t-1\t-1\n1\t0\t2\n-1\t-1\t-1\t-1\n");
  await expect(app.alert).toContainText("Row 2 (line 2) has 3 numbers");
  await paste("-1\t-1\t-1\t-1\n1\t0\t2\t2\n-1\t-1\t-1\t-1\n");
  await expect(app.title).toHaveText("Pasted room");
  await expect(page.locator(".people-out")).toHaveText("2 of 2 out");
});

test("a hallway reports its traffic, and plots a walker's heading score", async ({ app, page }) => {
  await app.example("A concourse when the train comes in");
  await app.unfold("When the run ends");
  await app.set("Time limit", "20");
  await app.rewind();
  expect(await app.finish()).toBe(cliHash("example:hallway-concourse", "--set", "duration=20"));
  await expect(app.outcome).toContainText(/Flowed freely.*Throughput.*Lane order/);
  const plot = page.getByRole("img", { name: "Score of each heading" });
  for (let across = 0.3; !(await plot.isVisible()) && across < 0.9; across += 0.02) {
    await page.mouse.click(...(await app.onStage(across, 0.47)));
    await app.settle();
  }
  await expect(plot).toBeVisible();
});
