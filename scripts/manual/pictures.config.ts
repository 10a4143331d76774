import { defineConfig } from "@playwright/test";

import tests from "../../playwright.config";

export default defineConfig({
  ...tests,
  testDir: ".",
  testMatch: "pictures.ts",
  outputDir: "../../test-results",
  workers: 1,
  timeout: 300_000,
  use: { ...tests.use, reducedMotion: "reduce" },
  webServer: [tests.webServer ?? []].flat().map((server) => ({ ...server, cwd: "../.." })),
});
