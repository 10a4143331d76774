/** Keeps the site for use offline, and isolates it on hosts that cannot send the headers for that. */

import { clientsClaim } from "workbox-core";
import { ExpirationPlugin } from "workbox-expiration";
import { addPlugins, cleanupOutdatedCaches, precacheAndRoute } from "workbox-precaching";
import { registerRoute } from "workbox-routing";
import { CacheFirst, NetworkFirst } from "workbox-strategies";

import { ISOLATION, READERS } from "./api/policy";
import { MANUAL_CACHE } from "./manual/offline";

declare const self: {
  __WB_MANIFEST: Parameters<typeof precacheAndRoute>[0];
  skipWaiting: () => Promise<void>;
} & typeof globalThis;

function isolated(response: Response): Response {
  const headers = new Headers(response.headers);
  Object.entries(ISOLATION).forEach(([name, value]) => headers.set(name, value));
  const { status, statusText } = response;
  return new Response(response.body, { status, statusText, headers });
}

addEventListener("message", ({ data }: MessageEvent<{ type?: string } | undefined>) => {
  if (data?.type === "SKIP_WAITING") void self.skipWaiting();
});
clientsClaim();

addPlugins([
  {
    // Only pages and workers need the headers. A module that is handed on as it is keeps its compiled code.
    handlerWillRespond: ({ request, response }) =>
      Promise.resolve(request.url.endsWith(".wasm") ? response : isolated(response)),
  },
]);
precacheAndRoute(self.__WB_MANIFEST, { ignoreURLParametersMatching: [/./] });
cleanupOutdatedCaches();

registerRoute(
  new RegExp(`/assets/(${READERS.join("|")})(_bg)?-[\\w-]+\\.(js|wasm)$`),
  new CacheFirst({
    cacheName: "muster-importers",
    // Each has two files. Those of earlier versions make way.
    plugins: [new ExpirationPlugin({ maxEntries: 2 * READERS.length })],
    matchOptions: { ignoreVary: true },
  }),
);

registerRoute(
  ({ url }) => url.href.startsWith(new URL("manual/", location.href).href),
  new NetworkFirst({
    cacheName: MANUAL_CACHE,
    networkTimeoutSeconds: 3,
    matchOptions: { ignoreVary: true, ignoreSearch: true },
  }),
);
