/** Stores the whole manual when one of its pages is opened. Those who never open it download none of it. */

import type { Edition } from "./types";

/** The service worker answers from this cache when the network does not. */
export const MANUAL_CACHE = "muster-manual";

export async function keepOffline(folder: URL): Promise<void> {
  if (!(await navigator.serviceWorker.getRegistration()))
    await navigator.serviceWorker.register(new URL("../sw.js", folder));

  const { hash, files } = (await (await fetch(new URL("edition.json", folder))).json()) as Edition;
  const cache = await caches.open(MANUAL_CACHE);
  const mark = new URL(`kept-${hash}`, folder);
  if (await cache.match(mark)) return;

  const addresses = files.map((file) => new URL(file, folder).href);
  await cache.addAll(addresses.map((address) => new Request(address, { cache: "no-cache" })));
  // Another copy of Muster on this host shares the cache, and keeps its files.
  for (const { url } of await cache.keys())
    if (url.startsWith(folder.href) && !addresses.includes(url)) await cache.delete(url);
  await cache.put(mark, new Response());
}
