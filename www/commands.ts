/** Everything that has a key. Buttons and the list of keys take their words from here. */

import { signal } from "@preact/signals";

import { fit, pan, turn, zoom } from "./stage/camera";
import { changeSpeed, restart, runToEnd, step, STEP_SECONDS, togglePlay } from "./state/playback";

export interface Command {
  label: string;
  /** Values of `KeyboardEvent.key`, in lower case. The first is shown. */
  keys: [string, ...string[]];
  run: () => void;
}

const PAN_PIXELS = 80;
const ZOOM_FACTOR = 1.5;

export const keysShown = signal(false);

export const COMMANDS = {
  play: { label: "Play or pause", keys: [" ", "k"], run: togglePlay },
  step: { label: `Step ${STEP_SECONDS} s`, keys: ["."], run: step },
  restart: { label: "Restart", keys: ["r", "home"], run: restart },
  finish: { label: "Run to the end", keys: ["e", "end"], run: runToEnd },
  slower: { label: "Slower", keys: ["[", "<"], run: () => changeSpeed(-1) },
  faster: { label: "Faster", keys: ["]", ">"], run: () => changeSpeed(1) },
  zoomIn: { label: "Zoom in", keys: ["+", "="], run: () => zoom(ZOOM_FACTOR) },
  zoomOut: { label: "Zoom out", keys: ["-"], run: () => zoom(1 / ZOOM_FACTOR) },
  fit: { label: "Fit the plan", keys: ["f", "0"], run: fit },
  turn: { label: "Turn the view", keys: ["t"], run: turn },
  left: { label: "Look left", keys: ["arrowleft"], run: () => pan(PAN_PIXELS, 0) },
  right: { label: "Look right", keys: ["arrowright"], run: () => pan(-PAN_PIXELS, 0) },
  up: { label: "Look up", keys: ["arrowup"], run: () => pan(0, PAN_PIXELS) },
  down: { label: "Look down", keys: ["arrowdown"], run: () => pan(0, -PAN_PIXELS) },
  keys: { label: "Keyboard shortcuts", keys: ["?"], run: () => (keysShown.value = true) },
} satisfies Record<string, Command>;

const KEY_NAMES: Record<string, string> = {
  " ": "Space",
  arrowleft: "←",
  arrowright: "→",
  arrowup: "↑",
  arrowdown: "↓",
};

export function keyName({ keys: [key] }: Command): string {
  return KEY_NAMES[key] ?? key.toUpperCase();
}

export function runCommandFor(event: KeyboardEvent): void {
  // AltGr, which types brackets on many keyboards, reports as Ctrl and Alt together.
  const isShortcutOfBrowser = event.metaKey || event.ctrlKey !== event.altKey;
  if (isShortcutOfBrowser || belongsToControl(event)) return;
  const command = Object.values<Command>(COMMANDS).find(({ keys }) =>
    keys.includes(event.key.toLowerCase()),
  );
  if (!command) return;
  event.preventDefault();
  command.run();
}

function belongsToControl({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (target.matches("input[type=range]")) return /^(Arrow|Home|End)/.test(key);
  if (target.closest("input, select, textarea, dialog")) return true;
  return key === " " && target.matches("button, summary");
}
