/** Makes an import the open plan, or a revision of it. */

import { engine } from "../../engine/client";
import type { Imported } from "../../engine/importWorker";
import { showOpened } from "../layout";
import { continueWith, flush } from "../library";
import { notice, working } from "../notices";
import { inTurn, show } from "../opening";
import { changes, noteChange, restoreBy } from "../scenario";
import { hasGuessedScale } from "./carried";
import { keep, type Sheet } from "./kept";

/**
 * `either` lets the likeness of the two plans decide between `new` and `revision`. `afresh` is as
 * `new`, but writes over the open plan's record.
 */
export type Placing = "new" | "afresh" | "revision" | "either";

/** Returns whether it was taken as a revision. */
export function place(
  imported: Imported,
  { files, choices }: Omit<Sheet, "overview">,
  placing: Placing,
  abort: AbortSignal,
): Promise<boolean> {
  const { overview } = imported;
  const plan = { ...imported, overview: null };
  return inTurn(async () => {
    await flush();
    abort.throwIfAborted();
    const revise = placing === "either" ? undefined : placing === "revision";
    const { opened, isRevision } = await working("Preparing the plan", () =>
      engine.openImported(plan, revise),
    );
    const again = async () => (await engine.openImported(plan, isRevision)).opened;
    if (isRevision) {
      noteChange(opened, again);
      notice.value = null;
      showOpened();
    } else {
      show(opened);
      restoreBy(again);
      if (placing !== "afresh") continueWith(null);
      changes.value += 1;
    }
    const isStated = !hasGuessedScale(imported) && !choices.metres_per_unit;
    keep({
      files,
      choices,
      overview,
      statedScale: isStated ? opened.scenario.metres_per_pixel : null,
      uneditedAt: isRevision ? null : changes.value,
    });
    return isRevision;
  });
}
