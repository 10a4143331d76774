/** Imports an architect's files: when they are dropped, and again when a choice about them changes. */

import { signal } from "@preact/signals";

import { engine } from "../../engine/client";
import { ImportRefusal, readFiles } from "../../engine/importClient";
import type { Choices, Imported, SourceFile } from "../../engine/importWorker";
import { dialog } from "../layout";
import { asRefusal, notice, working } from "../notices";
import { supersede } from "../opening";
import { changes, description, undo } from "../scenario";
import { carriedTo, hasGuessedScale, isEmpty, isScan, metresPerUnit } from "./carried";
import { importWork, kept, type Sheet, shownSheet } from "./kept";
import { place, type Placing } from "./placing";

/** With the progress in view, and a way to cancel. */
async function read(
  files: SourceFile[],
  choices: Choices,
  job: AbortController,
): Promise<Imported> {
  const names = files.filter(({ reader }) => reader).map(({ name }) => name.replace(/.*\//, ""));
  const label = `Reading ${names.length === 1 ? names.join() : `${names.length} files`}`;
  const cancel = () => job.abort();
  const onProgress = (share: number) => (importWork.value = { label, share, cancel });
  job.signal.throwIfAborted();
  onProgress(0);
  try {
    return await readFiles(files, choices, onProgress, job.signal);
  } finally {
    if (importWork.value?.cancel === cancel) importWork.value = null;
  }
}

export async function importFiles(files: SourceFile[], job: AbortController): Promise<void> {
  await orRefuse(files, job, async () => {
    const isRevision = await importOverOpen(files, job);
    if (isRevision) announceRevision(files);
  });
}

/** Returns whether the files were taken as a revision. */
async function importOverOpen(files: SourceFile[], job: AbortController): Promise<boolean> {
  const carried = carriedTo(files, description.value);
  let choices = carried.choices;
  let imported = await read(files, choices, job).catch((thrown: unknown) => {
    // Another building may have no such page, or nothing in that region.
    if (isEmpty(choices) || job.signal.aborted) throw thrown;
    return null;
  });
  if (imported && isEmpty(choices) && !(carried.unit && hasGuessedScale(imported)))
    return place(imported, { files, choices: {} }, "either", job.signal);
  const plain = isEmpty(choices) ? imported : null;
  if (imported && carried.unit && hasGuessedScale(imported)) {
    choices = { ...choices, metres_per_unit: carried.unit };
    imported = await read(files, choices, job).catch(() => null);
  }
  const revision = imported;
  if (revision && (await working("Comparing the plans", () => engine.isRevisedBy(revision))))
    return place(revision, { files, choices }, "revision", job.signal);
  return place(plain ?? (await read(files, {}, job)), { files, choices: {} }, "either", job.signal);
}

function announceRevision(files: SourceFile[]): void {
  const revisedAt = changes.value;
  const openAsNew = () => {
    const job = supersede();
    void orRefuse(files, job, async () => {
      const imported = await read(files, {}, job);
      // The earlier plan stays under Open, and should be as it was.
      if (changes.value === revisedAt) await undo();
      await place(imported, { files, choices: {} }, "new", job.signal);
    });
  };
  notice.value = {
    tone: "info",
    title: "Opened as a new revision of this plan",
    message: "Your people, exits and settings were kept. Undo brings the earlier revision back.",
    action: { label: "Open it as a new plan instead", run: openAsNew },
  };
}

async function orRefuse(
  files: SourceFile[],
  job: AbortController,
  attempt: () => Promise<void>,
): Promise<void> {
  try {
    await attempt();
  } catch (thrown) {
    if (job.signal.aborted) return;
    const [{ message }, overview] = [asRefusal(thrown), overviewOf(thrown)];
    const choose = () => {
      shownSheet.value = { files, choices: {}, overview, isOpen: false, refusal: message };
      dialog.value = "layers";
    };
    const hasChoice = overview && (overview.layers.length > 0 || overview.pages > 1);
    notice.value = {
      tone: "error",
      title: "That could not be opened",
      message,
      action: hasChoice ? { label: "Choose what to import", run: choose } : undefined,
    };
  }
}

function overviewOf(thrown: unknown): Sheet["overview"] {
  return thrown instanceof ImportRefusal ? thrown.overview : null;
}

/** The choices of the dialog that are still being imported. */
export const pendingChoices = signal<Choices | null>(null);

/** Changes a choice about the sheet in the dialog, and imports its files again. */
export async function choose(change: Choices): Promise<void> {
  const sheet = shownSheet.value;
  if (!sheet) return;
  const [job, { files, isOpen }] = [supersede(), sheet];
  const metres_per_unit = isOpen && !change.page ? measuredUnit() : null;
  const choices = { ...(pendingChoices.value ?? sheet.choices), ...change, metres_per_unit };
  pendingChoices.value = choices;
  try {
    const imported = await read(files, choices, job);
    const placing = isOpen ? placingOf(imported) : "either";
    const isRevision = await place(imported, { files, choices }, placing, job.signal);
    if (isRevision && !isOpen) announceRevision(files);
    shownSheet.value = { files, choices, overview: imported.overview, isOpen: true };
  } catch (thrown) {
    if (job.signal.aborted) return;
    const [{ message: refusal }, overview] = [asRefusal(thrown), overviewOf(thrown)];
    // A choice that gives no plan may be a step towards one that does.
    shownSheet.value = { ...sheet, ...(overview && { choices, overview }), refusal };
    if (dialog.value !== "layers")
      notice.value = { tone: "error", title: "That change was not made", message: refusal };
  } finally {
    if (pendingChoices.value === choices) pendingChoices.value = null;
  }
}

/** A scale that the user has settled outlasts a change of layers or region. */
function measuredUnit(): number | null {
  const open = description.value;
  if (!open || open.scale_is_guessed) return null;
  return open.scenario.metres_per_pixel === kept.value?.statedScale ? null : metresPerUnit(open);
}

function placingOf(imported: Imported): Placing {
  if (kept.value?.uneditedAt === changes.value) return "afresh";
  // A scan has no coordinates to carry edits over by.
  return isScan(imported) || !description.value?.scenario.source ? "new" : "revision";
}
