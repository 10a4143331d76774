/** Timed events, and shutting an exit, a door, a stair or a lift by a click. */

import { effect } from "@preact/signals";

import { engine } from "../../engine/client";
import { clock } from "../../format";
import type { Closable, Event as TimedEvent } from "../../generated/types";
import { type Point, toPlan } from "../view/camera";
import { panelOpen, tab } from "../layout";
import { type Notice, notice } from "../notices";
import { full, playing, shut, summary } from "../playback";
import { description, report, setTables } from "../scenario";

export async function setEvents(events: TimedEvent[]): Promise<boolean> {
  const refusal = await setTables("events", events);
  report(refusal);
  return refusal === null;
}

function closableExit(position: number): Closable | null {
  const name = description.value?.scenario.exits[position]?.name;
  if (name === undefined || full.value[position] || summary.value) return null;
  return { name, is_closed: shut.value[position] ?? false };
}

/** `labelled` is the exit whose label is at that point of the stage. Returns whether there was anything to shut or to open. */
export async function toggleAt(point: Point, labelled?: number): Promise<boolean> {
  const [{ x, y }, wasPlaying] = [toPlan(point), playing.value];
  const hit = labelled === undefined ? await engine.closableAt(x, y) : closableExit(labelled);
  if (!hit) return false;
  const [{ name, is_closed }, time] = [hit, await engine.pauseForEvent()];
  const before = description.value?.scenario.events ?? [];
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

/** Its action holds only for the scenario as it is now, and it must not cover a result or a panel. */
function tellUntilChanged(content: Omit<Notice, "tone">): void {
  const told = (notice.value = { ...content, tone: "info" });
  const watched = () => [description.value, summary.value, tab.value, panelOpen.value];
  const before = watched();
  const stop = effect(() => {
    if (watched().every((now, at) => now === before[at])) return;
    stop();
    if (notice.peek() === told) notice.value = null;
  });
}
