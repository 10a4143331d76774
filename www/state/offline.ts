/** Keeps the site in the browser's cache, and offers a new version when there is one. */

import { registerSW } from "virtual:pwa-register";

import { flush } from "./library";
import { notice } from "./notices";

/** For a tab that stays open for days. A visit looks anyway. */
const CHECK_INTERVAL_MS = 3_600_000;

export function keepForOffline(): void {
  const update = registerSW({
    immediate: true,
    onNeedRefresh() {
      notice.value = {
        tone: "info",
        title: "A new version of Muster is ready",
        message:
          "It starts by itself once all of Muster's tabs have been closed. Your work is kept.",
        action: { label: "Reload with it now", run: () => void flush().then(() => update()) },
      };
    },
    onRegisteredSW(_, registration) {
      setInterval(() => void registration?.update().catch(() => undefined), CHECK_INTERVAL_MS);
    },
  });
}
