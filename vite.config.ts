import { appendFileSync, copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { defineConfig } from "vite";
import { VitePWA } from "vite-plugin-pwa";

import { manual } from "./scripts/manual/plugin.js";
import { addHeaders, POLICY, READERS } from "./www/api/policy.js";

const [RUST_LICENCES, NPM_LICENCES] = ["THIRD-PARTY-LICENCES.txt", "THIRD-PARTY-LICENCES-NPM.txt"];

/** Vite lists only the libraries of the page's own thread. The workers use no others, but the service worker has these. */
const SERVICE_WORKER_LIBRARIES = [
  "idb",
  "workbox-core",
  "workbox-expiration",
  "workbox-precaching",
  "workbox-routing",
  "workbox-strategies",
];

function licenceOf(library: string): string {
  const read = (name: string) => readFileSync(join("node_modules", library, name), "utf8");
  const { version, license } = JSON.parse(read("package.json")) as Record<string, string>;
  return `\n## ${library} - ${version} (${license})\n\n${read("LICENSE").trim()}\n`;
}

export default defineConfig({
  // Relative addresses let the site work from any folder of any host.
  base: "./",
  worker: { format: "es" },
  build: {
    target: "es2022",
    assetsInlineLimit: 0,
    // The 3D view, with three.js, is fetched only when it is asked for.
    chunkSizeWarningLimit: 700,
    modulePreload: { polyfill: false },
    license: { fileName: NPM_LICENCES },
  },
  plugins: [
    {
      name: "content-security-policy",
      transformIndexHtml: { order: "pre", handler: (html) => html.replace("%POLICY%", POLICY) },
      configurePreviewServer: ({ middlewares }) => {
        middlewares.use((request, response, next) => {
          addHeaders(request, response);
          next();
        });
      },
    },
    {
      name: "licences",
      writeBundle({ dir = "dist" }) {
        copyFileSync(RUST_LICENCES, join(dir, RUST_LICENCES));
        appendFileSync(join(dir, NPM_LICENCES), SERVICE_WORKER_LIBRARIES.map(licenceOf).join(""));
      },
    },
    manual(),
    VitePWA({
      injectRegister: false,
      manifest: false,
      strategies: "injectManifest",
      srcDir: "www",
      filename: "sw.ts",
      injectManifest: {
        rollupFormat: "iife",
        globPatterns: ["**/*.{html,js,css,wasm,png,svg}"],
        globIgnores: [`assets/{${READERS.join()}}{,_bg}-*.{js,wasm}`, "manual/**"],
        maximumFileSizeToCacheInBytes: 16 << 20,
      },
    }),
  ],
});
