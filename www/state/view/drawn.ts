/** Keeps the plan moving under the pointer while the engine is in the middle of a long step. */

import { computed, effect, signal } from "@preact/signals";

import type { Camera } from "../../generated/types";
import { paintedCamera, playing } from "../playback";
import { camera } from "./camera";

/** A picture that comes sooner than this is waited for, since moving the old one would only make it shake. */
const PATIENCE_MS = 50;

/** Whether the picture is of another part of the plan than is wanted, and moving it would mend that. */
const isBehind = computed(() => {
  const [painted, wanted] = [paintedCamera.value, camera.value];
  const layout = ({ size, panes }: Camera) => JSON.stringify([size, panes]);
  if (!playing.value || !painted || layout(painted) !== layout(wanted)) return false;
  return painted.matrix.join() !== wanted.matrix.join();
});

const isMoved = signal(false);

effect(() => {
  if (!isBehind.value) isMoved.value = false;
  // Each new picture starts the wait again.
  if (!isBehind.value || !paintedCamera.value) return undefined;
  const timer = setTimeout(() => (isMoved.value = true), PATIENCE_MS);
  return () => clearTimeout(timer);
});

/** Labels follow this camera and not the newest, so that they move with the picture. */
export const drawnCamera = computed(() => (isMoved.value ? camera.value : paintedCamera.value));

/** The CSS transform that makes the picture agree with `drawnCamera`. */
export const pictureTransform = computed(() => {
  const painted = paintedCamera.value;
  if (!isMoved.value || !painted) return "none";
  const undone = new DOMMatrix(painted.matrix).inverse();
  return new DOMMatrix(camera.value.matrix).multiply(undone).toString();
});
