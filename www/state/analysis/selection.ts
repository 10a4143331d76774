/** The person who is being followed. */

import { effect, signal } from "@preact/signals";

import { engine } from "../../engine/client";
import { camera, centreOn, type Point, scaleOf, toPlan } from "../view/camera";
import { person } from "../playback";
import { revisions, editing, openings } from "../scenario";

/** How far beside a person a click may land, in CSS pixels. */
const REACH = 10;

export const selected = signal<number | null>(null);
/** Whether the view moves with them. It stops when the user moves it. */
export const following = signal(false);

export async function selectAt(point: Point): Promise<void> {
  const { x, y } = toPlan(point);
  selected.value = editing.value
    ? null
    : ((await engine.personAt(x, y, REACH / scaleOf(camera.value))) ?? null);
  following.value = selected.value !== null;
}

effect(() => {
  const [x, y] = person.value?.position ?? [];
  if (following.value && person.value?.id === selected.value && x !== undefined && y !== undefined)
    centreOn({ x, y });
});

for (const other of [openings, revisions, editing]) other.subscribe(() => (selected.value = null));
