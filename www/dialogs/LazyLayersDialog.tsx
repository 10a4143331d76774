/** Fetches the dialog of layers when it is first opened, so that the first load goes without it. */

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import { closeDialog } from "../state/layout";
import { notice } from "../state/notices";

const loaded = signal<(() => JSX.Element | null) | null>(null);

async function load(): Promise<void> {
  try {
    loaded.value = (await import("./layers/LayersDialog")).LayersDialog;
  } catch {
    closeDialog();
    const message = "Check the connection, and reload the page.";
    notice.value = { tone: "error", title: "The dialog did not load", message };
  }
}

export function LazyLayersDialog(): JSX.Element | null {
  useEffect(() => void load(), []);
  const Loaded = loaded.value;
  return Loaded && <Loaded />;
}
