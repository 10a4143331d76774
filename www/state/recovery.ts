/** Goes on after the engine or the graphics have failed, with the work as it was. */

import { signal } from "@preact/signals";

import { engine, onEngineEvent, restartEngine } from "../engine/client";
import { notice, working } from "./notices";
import { applyPreferences } from "./playback";
import { restore } from "./scenario";

/** A graphics driver that has just failed is given this long. */
const DRIVER_REST_MS = 500;

/** Counts the canvases. One that has been handed to an engine can never be used again. */
export const canvases = signal(0);

let isRecovering = false;

async function recover(fault: string): Promise<void> {
  if (isRecovering) return;
  isRecovering = true;
  let outcome = "It has been started again, and your work is as you left it.";
  try {
    await working("Starting the engine again", async () => {
      await restartEngine();
      canvases.value += 1;
      applyPreferences();
      await engine.loadWhole();
      await restore();
      await engine.pause();
    });
  } catch {
    outcome =
      "It could not take up this scenario again. Reload the page: what was saved is under Open.";
  }
  isRecovering = false;
  notice.value = {
    tone: "error",
    title: "The engine stopped",
    message: `${outcome} If it stops again, the plan or the crowd may be too large for this device's memory. The cause: ${fault}`,
  };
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
