/** Everything that has a key. Buttons and the list of keys take their words from here. */

import { armed, type Mark, measuringPen } from "./analysis/measuring";
import { selected } from "./analysis/selection";
import { nudgeOpening, slidingPen } from "./editor/openings";
import { pick } from "./editor/picking";
import { pen } from "./editor/sketching";
import { type KeyedTool, tool, TOOLS } from "./editor/tools";
import { fit, pan, turn, zoom } from "./view/camera";
import { changeFloor } from "./view/floors";
import { isPlanShown, keyedScene, toggleScene } from "./view/scene";
import { trails } from "./view/appearance";
import { dialog, studyOpen, toggleEditing } from "./layout";
import { changeSpeed, restart, runToEnd, step, STEP_SECONDS, togglePlay } from "./playback";
import { description, editing, redo, undo } from "./scenario";

export interface Command {
  label: string;
  /** Values of `KeyboardEvent.key`, in lower case, after `ctrl+` or `ctrl+shift+` for a chord. The first is shown. */
  keys: [string, ...string[]];
  run: () => void;
}

const PAN_PIXELS = 80;
export const ZOOM_FACTOR = 1.5;

export const COMMANDS = {
  play: { label: "Play or pause", keys: [" ", "k"], run: togglePlay },
  step: { label: `Step ${STEP_SECONDS} s`, keys: ["."], run: () => step(1) },
  back: { label: `Back ${STEP_SECONDS} s`, keys: [","], run: () => step(-1) },
  restart: { label: "Restart", keys: ["r", "home"], run: restart },
  finish: { label: "Run to the end", keys: ["e", "end"], run: runToEnd },
  slower: { label: "Slower", keys: ["[", "<"], run: () => changeSpeed(-1) },
  faster: { label: "Faster", keys: ["]", ">"], run: () => changeSpeed(1) },
  zoomIn: { label: "Zoom in", keys: ["+", "="], run: () => inHand().zoom(ZOOM_FACTOR) },
  zoomOut: { label: "Zoom out", keys: ["-"], run: () => inHand().zoom(1 / ZOOM_FACTOR) },
  fit: { label: "Fit the plan", keys: ["f", "0"], run: () => inHand().fit() },
  turn: { label: "Turn the view", keys: ["t"], run: () => inHand().turn() },
  scene: { label: "3D", keys: ["3"], run: toggleScene },
  left: { label: "Look left", keys: ["arrowleft"], run: () => arrow(-1, 0) },
  right: { label: "Look right", keys: ["arrowright"], run: () => arrow(1, 0) },
  up: { label: "Look up", keys: ["arrowup"], run: () => arrow(0, -1) },
  down: { label: "Look down", keys: ["arrowdown"], run: () => arrow(0, 1) },
  floorUp: { label: "A floor up", keys: ["pageup"], run: () => changeFloor(1) },
  floorDown: { label: "A floor down", keys: ["pagedown"], run: () => changeFloor(-1) },
  trails: { label: "Trails", keys: ["w"], run: () => (trails.value = !trails.value) },
  measureLine: { label: "Measure at a line", keys: ["n"], run: () => arm("line") },
  measureArea: { label: "Measure in an area", keys: ["a"], run: () => arm("area") },
  danger: { label: "Place a danger", keys: ["!"], run: () => arm("danger") },
  download: { label: "Download the results", keys: ["d"], run: showDownloads },
  cancel: { label: "Cancel", keys: ["escape"], run: cancel },
  edit: { label: "Edit the plan", keys: ["p"], run: toggleEditing },
  undo: { label: "Undo", keys: ["ctrl+z"], run: () => void undo() },
  redo: { label: "Redo", keys: ["ctrl+y", "ctrl+shift+z"], run: () => void redo() },
  keys: { label: "Keyboard shortcuts", keys: ["?"], run: () => (dialog.value = "keys") },
} satisfies Record<string, Command>;

/** The view that the keys move. */
function inHand(): { zoom: typeof zoom; fit: typeof fit; turn: typeof turn } {
  return keyedScene() ?? { zoom, fit, turn };
}

/** Moves the selected opening if its wall runs that way, and otherwise the view. */
function arrow(right: number, down: number): void {
  const scene = keyedScene();
  if (scene) scene.orbit(right, down);
  else if (!nudgeOpening(right, down)) pan(-right * PAN_PIXELS, -down * PAN_PIXELS);
}

function arm(shape: Mark): void {
  armed.value = armed.value === shape || editing.value || !isPlanShown.value ? null : shape;
}

function showDownloads(): void {
  if (description.value?.blocking_error === null && !editing.value) dialog.value = "download";
}

function cancel(): void {
  pen.cancel();
  measuringPen.cancel();
  slidingPen.cancel();
  pick(undefined);
  armed.value = selected.value = null;
}

export function toolCommand(name: KeyedTool): Command {
  return { label: TOOLS[name].label, keys: [TOOLS[name].key], run: () => (tool.value = name) };
}

export const TOOL_COMMANDS = (Object.keys(TOOLS) as KeyedTool[]).map(toolCommand);

/** Those that the keys run at this moment. */
function activeCommands(): Command[] {
  if (dialog.value) return [];
  if (studyOpen.value) return [COMMANDS.keys];
  return [...Object.values<Command>(COMMANDS), ...(editing.value ? TOOL_COMMANDS : [])];
}

const KEY_NAMES: Record<string, string> = {
  " ": "Space",
  arrowleft: "←",
  arrowright: "→",
  arrowup: "↑",
  arrowdown: "↓",
};

export function keyName({ keys: [key] }: Command): string {
  return KEY_NAMES[key] ?? key.replace(/\b\w/g, (letter) => letter.toUpperCase());
}

export function runCommandFor(event: KeyboardEvent): void {
  // AltGr, which types brackets on many keyboards, reports as Ctrl and Alt together.
  const isChord = event.metaKey || (event.ctrlKey && !event.altKey);
  if ((event.altKey && !event.ctrlKey) || belongsToControl(event, isChord)) return;
  const pressed =
    (isChord ? (event.shiftKey ? "ctrl+shift+" : "ctrl+") : "") + event.key.toLowerCase();
  const command = activeCommands().find(({ keys }) => keys.includes(pressed));
  if (!command) return;
  event.preventDefault();
  command.run();
}

function belongsToControl({ target, key }: KeyboardEvent, isChord: boolean): boolean {
  if (!(target instanceof Element)) return false;
  if (target.matches("input[type=range]")) return /^(Arrow|Home|End)/.test(key);
  if (target.matches("select, [type=checkbox]")) return !isChord;
  if (target.closest("input, textarea, dialog")) return true;
  return key === " " && target.matches("button, summary");
}
