/** Timed events, and shutting an exit, a door or a stair by a click. */

import { engine } from "../../engine/client";
import { clock } from "../../format";
import type { Event as TimedEvent } from "../../generated/types";
import { type Point, toPlan } from "../view/camera";
import { notice } from "../notices";
import { atStart, playing } from "../playback";
import { description, report, setTables } from "../scenario";

export async function setEvents(events: TimedEvent[]): Promise<boolean> {
  const refusal = await setTables("events", events);
  report(refusal);
  return refusal === null;
}

/** Returns whether there was anything at that point of the stage to shut or to open. */
export async function toggleAt(point: Point): Promise<boolean> {
  const { x, y } = toPlan(point);
  const hit = atStart.value && !playing.value ? null : await engine.closableAt(x, y);
  if (!hit) return false;
  const [before, { name, is_closed, time }] = [description.value?.scenario.events ?? [], hit];
  if (
    await setEvents([...before, { time, action: is_closed ? "open" : "close", targets: [name] }])
  ) {
    notice.value = {
      tone: "info",
      title: `${name} ${is_closed ? "opens" : "shuts"} at ${clock(time, 1)}`,
      message: "That is now an event of the scenario, so a link plays it again.",
      action: { label: "Take it back", run: () => void setEvents(before) },
    };
  }
  return true;
}
