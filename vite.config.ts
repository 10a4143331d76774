import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the site work from any folder of any host.
  base: "./",
  worker: { format: "es" },
  build: { target: "es2022", assetsInlineLimit: 0, modulePreload: { polyfill: false } },
});
