import { defineConfig } from "@playwright/test";

import { chromiumWith, SOFTWARE_WEBGL } from "./tests/support/chromium";

const PORT = Number(process.env.MUSTER_TEST_PORT ?? 4871);

export default defineConfig({
  testDir: "tests",
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: true,
  workers: 2,
  fullyParallel: true,
  reporter: "list",
  use: {
    // Served from a sub-path, as a file host would.
    baseURL: `http://127.0.0.1:${PORT}/some/folder/`,
    actionTimeout: 20_000,
    serviceWorkers: "block",
    viewport: { width: 1200, height: 760 },
    // Every page compiles the engine anew. Optimising only its hottest code saves a second a test.
    launchOptions: chromiumWith(SOFTWARE_WEBGL, "--js-flags=--wasm-tiering-budget=500000000"),
  },
  webServer: {
    command: `vite preview --host 127.0.0.1 --port ${PORT} --strictPort --base /some/folder/`,
    port: PORT,
  },
});
