/** Keeps the site in the browser's cache, and offers a new version when there is one. */

import { registerSW } from "virtual:pwa-register";

import { flush } from "./library";
import { notice } from "./notices";

/** For a tab that stays open for days. A visit looks anyway. */
const CHECK_INTERVAL_MS = 3_600_000;

export function keepForOffline(): void {
  let isAskedFor = false;
  const reload = async () => {
    isAskedFor = true;
    await flush();
    // Another tab may have brought the new version in already.
    if ((await navigator.serviceWorker.getRegistration())?.waiting) await update();
    else location.reload();
  };
  const update = registerSW({
    immediate: true,
    // Another tab may be in the middle of a study.
    onNeedReload() {
      if (isAskedFor) location.reload();
    },
    onNeedRefresh() {
      notice.value = {
        tone: "info",
        title: "A new version of Muster is ready",
        message:
          "It starts by itself once all of Muster's tabs have been closed. Your work is kept.",
        action: { label: "Reload with it now", run: () => void reload() },
      };
    },
    onRegisteredSW(_, registration) {
      setInterval(() => void registration?.update().catch(() => undefined), CHECK_INTERVAL_MS);
    },
  });
}
