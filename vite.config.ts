import { defineConfig } from "vite";
import { VitePWA } from "vite-plugin-pwa";

import { bindWorkers, POLICY } from "./www/api/policy.js";

export default defineConfig({
  // Relative addresses let the site work from any folder of any host.
  base: "./",
  worker: { format: "es" },
  build: { target: "es2022", assetsInlineLimit: 0, modulePreload: { polyfill: false } },
  plugins: [
    {
      name: "content-security-policy",
      transformIndexHtml: { order: "pre", handler: (html) => html.replace("%POLICY%", POLICY) },
      configurePreviewServer: ({ middlewares }) => {
        middlewares.use((request, response, next) => {
          bindWorkers(request, response);
          next();
        });
      },
    },
    VitePWA({
      injectRegister: false,
      manifest: false,
      workbox: {
        globPatterns: ["**/*.{html,js,css,wasm,png,svg}"],
        maximumFileSizeToCacheInBytes: 8 << 20,
        ignoreURLParametersMatching: [/./],
        // Other pages may live below the same folder.
        navigateFallback: null,
        clientsClaim: true,
        inlineWorkboxRuntime: true,
      },
    }),
  ],
});
