/** Which panel and which dialog are showing. */

import { signal } from "@preact/signals";

import { engine } from "../engine/client";
import { editing, setEditing } from "./scenario";

/** In a frame of someone else's page: the plan, the controls and the verdict alone. */
export const isEmbedded = new URLSearchParams(location.search).has("embed");

/** Whether the colours, overlays and measuring tools are unfolded. */
export const viewOpen = signal(false);
export const settingsOpen = signal(false);
export const dialog = signal<"open" | "share" | "download" | "keys" | "layers" | null>(null);
export const studyOpen = signal(false);
/** What the study's view holds: the user's own study, IMO's assessment of a ship, or the search for a better design. */
export const studyKind = signal<"plans" | "ship" | "improve">("plans");

export function showStudyOf(kind: typeof studyKind.value): void {
  [studyKind.value, studyOpen.value] = [kind, true];
}

/** Opens the search or the studies, or closes whichever of them is open already. */
export function toggleStudy(isSearch: boolean): void {
  const isOtherKind = isSearch !== (studyKind.value === "improve");
  if (isOtherKind) showStudyOf(isSearch ? "improve" : "plans");
  else studyOpen.value = !studyOpen.value;
}

/** What links to this page start with. */
export function pageAddress(): string {
  return location.origin + location.pathname;
}

export function closeDialog(): void {
  dialog.value = null;
}

/** The settings and the editor share the side of the page. */
export function toggleSettings(): void {
  settingsOpen.value = editing.value || studyOpen.value || !settingsOpen.value;
  studyOpen.value = false;
  void setEditing(false);
}

export function toggleEditing(): void {
  if (isEmbedded) return;
  void setEditing(studyOpen.value || !editing.value);
  studyOpen.value = false;
}

// A run that nobody sees should leave its core to the study.
studyOpen.subscribe((isOpen) => {
  if (isOpen) void engine.pause();
});
