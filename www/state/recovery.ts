/** Goes on after the engine or the graphics have failed, with the work as it was. */

import { signal } from "@preact/signals";

import { engine, onEngineEvent, restartEngine } from "../engine/client";
import { saveState } from "./library";
import { notice, working } from "./notices";
import { applyPreferences } from "./playback";
import { changes, restoreAfter } from "./scenario";
import { overlay, trails } from "./view/appearance";

/** A graphics driver that has just failed is given this long. */
const DRIVER_REST_MS = 500;

/** Counts the canvases. One that has been handed to an engine can never be used again. */
export const canvases = signal(0);

/** So many faults within this time mean that starting again does not help. */
const [MOST_FAULTS, WITHIN_MS] = [3, 30_000];

let faultTimes: number[] = [];

async function recover(fault: string): Promise<void> {
  const now = performance.now();
  faultTimes = [...faultTimes.filter((time) => time > now - WITHIN_MS), now];
  // Drawing these may be what failed.
  overlay.value = "none";
  trails.value = false;
  const isRestored =
    faultTimes.length <= MOST_FAULTS && (await working("Starting the engine again", restart));
  // A later fault has the last word.
  if (faultTimes.at(-1) !== now) return;
  if (isRestored && saveState.value === "failed") changes.value += 1;
  const outcome = isRestored
    ? "It has been started again, and your work is as you left it."
    : "It could not take up this scenario again. Reload the page: what was saved is under Open.";
  notice.value = {
    tone: "error",
    title: "The engine stopped",
    message: `${outcome} The plan or the crowd may be too large for this device's memory. The cause: ${fault}`,
  };
}

/** Returns whether the work was taken up again. */
async function restart(): Promise<boolean> {
  try {
    await restoreAfter(async () => {
      await restartEngine();
      canvases.value += 1;
      applyPreferences();
      await engine.loadWhole();
    });
    await engine.pause();
    return true;
  } catch {
    return false;
  }
}

onEngineEvent((event) => {
  if ("fault" in event) void recover(event.fault);
  if ("pictureLost" in event) {
    setTimeout(() => (canvases.value += 1), DRIVER_REST_MS);
    notice.value = {
      tone: "info",
      title: "The graphics were reset",
      message: "The picture is drawn anew. Your work and the run are not affected.",
    };
  }
});
