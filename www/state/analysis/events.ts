/** Timed events, and shutting an exit, a door or a stair by a click. */

import { engine } from "../../engine/client";
import { clock } from "../../format";
import type { Event as TimedEvent } from "../../generated/types";
import { type Point, toPlan } from "../view/camera";
import { type Notice, notice } from "../notices";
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
  const wasPlaying = playing.value;
  const hit = atStart.value && !wasPlaying ? null : await engine.closableAt(x, y);
  if (!hit) return false;
  const [before, { name, is_closed, time }] = [description.value?.scenario.events ?? [], hit];
  const [verb, when] = [is_closed ? "Open" : "Shut", clock(time, 1)];
  const toggle = async () => {
    const event: TimedEvent = { time, action: is_closed ? "open" : "close", targets: [name] };
    if (!(await setEvents([...before, event]))) return;
    tellUntilChanged({
      title: `${name} ${verb.toLowerCase()}s at ${when}`,
      message: "That is now an event of the scenario, so a link plays it again.",
      action: { label: "Take it back", run: () => void setEvents(before) },
    });
  };
  // Someone who has paused is more likely looking than acting.
  if (wasPlaying) await toggle();
  else
    tellUntilChanged({
      title: `${verb} ${name} at ${when}?`,
      message: "That adds an event to the scenario.",
      action: { label: `${verb} it`, run: () => void toggle() },
    });
  return true;
}

/** Its action holds only for the scenario as it is now. */
function tellUntilChanged(content: Omit<Notice, "tone">): void {
  const [told, about] = [(notice.value = { ...content, tone: "info" }), description.value];
  const stop = description.subscribe((now) => {
    if (now === about) return;
    stop();
    if (notice.peek() === told) notice.value = null;
  });
}
