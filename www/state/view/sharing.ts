/**
 * What the user sees, as the end of a link: `/time=12.5/overlay=routes`. It is a stored format.
 * Whatever is unknown or out of range is passed over.
 */

import { batch } from "@preact/signals";

import { following, selected } from "../analysis/selection";
import { viewOpen } from "../layout";
import { playing, seek, status } from "../playback";
import { frame, framedColumns, framing } from "./camera";
import { chosenFloor } from "./floors";
import { sceneEntries, sceneMode, showSceneOf } from "./scene";
import { colouring, COLOURINGS, overlay, overlayExit, OVERLAYS, trails } from "./appearance";

/** Rounds down, since the step that is shown is the first one not before a time. */
function moment(time: number): number {
  return Math.floor(time * 1e4 + 1e-3) / 1e4;
}

/** Empty if nothing has been chosen, and the run is playing or at its start. */
export function viewAsText(): string {
  const chosen = Object.entries({
    floor: chosenFloor.value,
    frame: framing()?.map((number) => Number(number.toPrecision(10))),
    columns: framedColumns(),
    colour: colouring.value,
    overlay: overlay.value === "none" ? null : overlay.value,
    exit: OVERLAYS[overlay.value].isAboutAnExit ? overlayExit.value : null,
    trails: trails.value ? 1 : null,
    person: selected.value,
    ...sceneEntries(),
    follow: sceneMode.value && following.value && selected.value !== null ? 1 : null,
    // A heat map covers the run as far as it has come.
    reached: OVERLAYS[overlay.value].key?.ramp === "heat" ? moment(status.value.reached) : null,
  }).filter(([, value]) => value != null);
  const { time } = status.value;
  if (chosen.length === 0 && (playing.value || time === 0)) return "";
  const entries = [["time", moment(time)], ...chosen];
  return entries.map(([key, value]) => `/${String(key)}=${String(value)}`).join("");
}

export function showViewOf(link: string): void {
  const fragment = link
    .replace(/%(25)*([\da-f]{2})/gi, (...[, , code]: string[]) =>
      String.fromCharCode(parseInt(code ?? "", 16)),
    )
    .replace(/\s/g, "")
    .replace(/^.*#/, "");
  const view = new Map(
    [...fragment.matchAll(/\/(\w+)=([\w.,-]*\w)/g)].map(([, key, value]) => [key, value]),
  );
  const whole = (key: string) =>
    /^\d{1,7}$/.test(view.get(key) ?? "") ? Number(view.get(key)) : null;
  const among = <Key extends string>(key: string, known: Record<Key, unknown>) =>
    (Object.keys(known) as Key[]).find((name) => name === view.get(key));
  const time = Number(view.get("time"));
  if (!Number.isFinite(time)) return;
  batch(() => {
    chosenFloor.value = whole("floor");
    colouring.value = among("colour", COLOURINGS) ?? null;
    overlay.value = among("overlay", OVERLAYS) ?? "none";
    overlayExit.value = whole("exit") ?? 0;
    trails.value = view.has("trails");
    selected.value = whole("person");
    following.value = view.has("follow");
    // On a phone the controls would cover what is being shown.
    viewOpen.value ||=
      innerWidth >= 640 && ["colour", "overlay", "trails"].some((key) => view.has(key));
  });
  // A change of floor fits the view, so the frame comes after it. Older links have one column.
  const framePlan = () =>
    frame(view.get("frame")?.split(",").map(Number) ?? [], whole("columns") ?? 1);
  framePlan();
  const modeBefore = sceneMode.value;
  showSceneOf(view);
  // The plan's share of the stage changes, and is known only once the page has been laid out.
  if (sceneMode.value !== modeBefore) requestAnimationFrame(() => requestAnimationFrame(framePlan));
  seek(time, Number(view.get("reached")) || 0);
}
