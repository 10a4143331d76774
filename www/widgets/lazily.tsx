/** Fetches a part of the page when it is first shown, so that the first load goes without it. */

import { signal } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { useEffect } from "preact/hooks";

import { notice } from "../state/notices";

const fetchers: (() => Promise<void>)[] = [];

/** Fetches every part ahead of its use. One that fails is tried again when it is shown. */
export function fetchAllParts(): void {
  fetchers.forEach((fetch) => void fetch().catch(() => undefined));
}

/** `name` starts the message if it fails to load, and `giveUp` then closes what was to hold it. */
export function lazily<Props extends object>(
  name: string,
  fetch: () => Promise<FunctionComponent<Props>>,
  giveUp?: () => void,
): FunctionComponent<Props> {
  const loaded = signal<FunctionComponent<Props> | null>(null);
  const fetchIt = async () => void (loaded.value = await fetch());
  fetchers.push(fetchIt);
  const load = async () => {
    try {
      await fetchIt();
    } catch {
      giveUp?.();
      const message = "Check the connection, and reload the page.";
      notice.value = { tone: "error", title: `${name} did not load`, message };
    }
  };
  return (props) => {
    useEffect(() => void load(), []);
    const Loaded = loaded.value;
    return Loaded && <Loaded {...props} />;
  };
}
