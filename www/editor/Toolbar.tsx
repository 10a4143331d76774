/** The editor's tools, over the plan. */

import {
  Brush,
  Circle,
  Eraser,
  Hand,
  type LucideIcon,
  PaintBucket,
  Redo2,
  Ruler,
  Slash,
  Square,
  Undo2,
} from "lucide-preact";
import type { JSX } from "preact";

import { COMMANDS, toolCommand } from "../state/commands";
import type { Description, Paint } from "../generated/types";

import { shownUnit } from "../state/units";
import { CommandButton, dropFocus } from "../widgets/CommandButton";
import { FloorSelect } from "../widgets/FloorSelect";
import { isShown } from "../state/view/floors";
import { newPaint, paintColour, regionsOf, ROLES } from "../state/editor/regions";
import {
  choosePaint,
  eraserWidth,
  hollow,
  lineWidth,
  paint,
  type Tool,
  tool,
} from "../state/editor/tools";

const ICONS: Record<Tool, LucideIcon> = {
  pan: Hand,
  brush: Brush,
  line: Slash,
  rectangle: Square,
  ellipse: Circle,
  fill: PaintBucket,
  eraser: Eraser,
  measure: Ruler,
};

const HINTS: Partial<Record<Paint["role"], string>> = {
  exit: "An exit cuts through any wall under it. To keep a doorway's width, paint it just beyond.",
  door: "A door is a passage that can be shut. For a way out, paint an exit.",
};

export function Toolbar({ open }: { open: Description }): JSX.Element {
  const isPainting = !["pan", "measure", "eraser"].includes(tool.value);
  const roles = (Object.keys(ROLES) as Paint["role"][]).filter(
    (role) => role !== "stair" || open.floors.length > 1,
  );
  return (
    <div class="toolbar">
      <FloorSelect />
      <div class="floating" role="group" aria-label="Paint">
        {roles.map(newPaint).map((choice) => (
          <button
            key={choice.role}
            class="button plain"
            aria-pressed={isPainting && paint.value.role === choice.role}
            onMouseDown={dropFocus}
            onClick={() => choosePaint(choice)}
          >
            <i class="swatch" style={{ background: paintColour(choice) }} />
            {ROLES[choice.role]}
          </button>
        ))}
      </div>
      <div class="floating" role="group" aria-label="Tools">
        {(Object.keys(ICONS) as Tool[]).map((name) => (
          <CommandButton
            key={name}
            command={toolCommand(name)}
            icon={ICONS[name]}
            pressed={tool.value === name}
          />
        ))}
      </div>
      <div class="floating">
        <CommandButton command={COMMANDS.undo} icon={Undo2} disabled={open.history[0] === 0} />
        <CommandButton command={COMMANDS.redo} icon={Redo2} disabled={open.history[1] === 0} />
      </div>
      <div class="floating options">
        {isPainting && <Region open={open} />}
        <Stroke />
      </div>
      {isPainting && HINTS[paint.value.role] && (
        <small class="floating hint">{HINTS[paint.value.role]}</small>
      )}
    </div>
  );
}

function Region({ open }: { open: Description }): JSX.Element | null {
  const chosen = paint.value;
  if (!("position" in chosen)) return null;
  const regions = regionsOf(open, chosen.role);
  const choose = ({ value }: HTMLSelectElement) =>
    (paint.value = { role: chosen.role, position: value === "new" ? null : Number(value) });
  return (
    <select
      aria-label="Add to"
      value={chosen.position ?? "new"}
      onChange={(event) => choose(event.currentTarget)}
    >
      <option value="new">New {chosen.role}</option>
      {regions.map(
        ({ name, floor }, position) =>
          isShown(floor) && (
            <option key={name} value={position}>
              Add to {name}
            </option>
          ),
      )}
    </select>
  );
}

function Stroke(): JSX.Element {
  const canBeHollow =
    (tool.value === "rectangle" || tool.value === "ellipse") && paint.value.role === "wall";
  const hasWidth =
    ["brush", "line", "eraser"].includes(tool.value) || (canBeHollow && hollow.value);
  const width = tool.value === "eraser" ? eraserWidth : lineWidth;
  const resize = (input: HTMLInputElement) => {
    if (input.validity.valid) width.value = input.valueAsNumber;
  };
  return (
    <>
      {canBeHollow && (
        <label>
          <input
            type="checkbox"
            checked={hollow.value}
            onChange={() => (hollow.value = !hollow.value)}
          />{" "}
          Outline
        </label>
      )}
      {hasWidth && (
        <label>
          Width
          <span class="input narrow">
            <input
              key={tool.value}
              type="number"
              min={0}
              max={50}
              step="any"
              required
              defaultValue={width.value}
              onInput={(event) => resize(event.currentTarget)}
              onBlur={(event) => (event.currentTarget.valueAsNumber = width.value)}
            />
            <small>{shownUnit("m")[0]}</small>
          </span>
        </label>
      )}
    </>
  );
}
