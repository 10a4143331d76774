/** Which panel and which dialog are showing. */

import { signal } from "@preact/signals";

import { editing, setEditing } from "./scenario";

export const settingsOpen = signal(false);
export const dialog = signal<"open" | "share" | "keys" | null>(null);

export function closeDialog(): void {
  dialog.value = null;
}

/** The settings and the editor share the side of the page. */
export function toggleSettings(): void {
  settingsOpen.value = editing.value || !settingsOpen.value;
  void setEditing(false);
}

export function toggleEditing(): void {
  void setEditing(!editing.value);
}
