/** The editor's tools, over the plan. */

import {
  Brush,
  Circle,
  DoorOpen,
  Eraser,
  Hand,
  type LucideIcon,
  MousePointer2,
  PaintBucket,
  Redo2,
  Ruler,
  Slash,
  Square,
  Undo2,
} from "lucide-preact";
import type { JSX } from "preact";

import { COMMANDS, toolCommand } from "../state/commands";
import type { Description, Paint, StairShape } from "../generated/types";

import { shownUnit } from "../state/units";
import { CommandButton, dropFocus } from "../widgets/CommandButton";
import { FloorSelect } from "../widgets/FloorSelect";
import { RepeatButton } from "../widgets/RepeatButton";
import { Select } from "../widgets/Select";
import {
  pick,
  pickedOpening,
  pickedRoom,
  shownOpenings,
  shownRooms,
} from "../state/editor/picking";
import { goingNeeded, stairShape } from "../state/editor/stairs";
import { isShown } from "../state/view/floors";
import { newPaint, paintColour, regionsOf, ROLES } from "../state/editor/regions";
import {
  choosePaint,
  hollow,
  isPainting,
  paint,
  type KeyedTool,
  tool,
  toolWidth,
} from "../state/editor/tools";

const ICONS: Record<KeyedTool, LucideIcon> = {
  select: MousePointer2,
  doorway: DoorOpen,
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
  stair: "Paint where people step on. For a stair that is walked, choose another kind.",
  lift: "Paint each car with a side open to the floor, and then repeat the lift on every floor.",
  area: "A new area is an assembly station. A journey under People sends people there.",
};

const STAIR_HINTS: Record<StairShape, string> = {
  straight: "Drag from the stair's foot on this floor to its head on the next.",
  "half-turn": "Drag from the foot to the head beside it. The two runs lie to the left.",
};

const NEED_FLOORS: Paint["role"][] = ["stair", "lift"];

function hint(): string | undefined {
  if (tool.value === "doorway") return "Click a wall. In an outer wall, the doorway is an exit.";
  if (!isPainting.value) return undefined;
  if (tool.value !== "stair") return HINTS[paint.value.role];
  return goingNeeded() === undefined
    ? "A stair is drawn on the floor at its foot. Go down a floor, or add one."
    : STAIR_HINTS[stairShape.value];
}

export function Toolbar({ open }: { open: Description }): JSX.Element {
  const roles = (Object.keys(ROLES) as Paint["role"][]).filter(
    (role) => !NEED_FLOORS.includes(role) || open.floors.length > 1,
  );
  return (
    <div class="toolbar" data-tool={tool.value}>
      <FloorSelect />
      <div class="floating" role="group" aria-label="Paint">
        {roles.map(newPaint).map((choice) => (
          <button
            key={choice.role}
            class="button plain"
            aria-pressed={isPainting.value && paint.value.role === choice.role}
            onMouseDown={dropFocus}
            onClick={() => choosePaint(choice)}
          >
            <i class="swatch" style={{ background: paintColour(choice) }} />
            {ROLES[choice.role]}
          </button>
        ))}
      </div>
      <div class="floating" role="group" aria-label="Tools">
        {(Object.keys(ICONS) as KeyedTool[]).map((name) => (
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
        {tool.value === "select" && <Things />}
        {isPainting.value && paint.value.role === "stair" && <StairKind />}
        {isPainting.value && tool.value !== "stair" && <Region open={open} />}
        <Stroke />
        {isPainting.value && <RepeatLatest open={open} />}
      </div>
      {hint() && <small class="floating hint">{hint()}</small>}
    </div>
  );
}

/** Selects by name, for the keyboard and for what is too small to hit. */
function Things(): JSX.Element {
  const things = [...shownRooms.value, ...shownOpenings.value].sort((a, b) =>
    a.name.localeCompare(b.name, "en", { numeric: true }),
  );
  const picked = pickedOpening.value ?? pickedRoom.value;
  return (
    <Select
      name="Room or opening"
      options={[[-1, "Find…"], ...things.map(({ name }, at): [number, string] => [at, name])]}
      chosen={picked ? things.indexOf(picked) : -1}
      choose={(at) => pick(things[at])}
    />
  );
}

function StairKind(): JSX.Element {
  const choose = (kind: StairShape | "queue") => {
    if (kind === "queue") tool.value = "rectangle";
    else [tool.value, stairShape.value] = ["stair", kind];
  };
  return (
    <Select<StairShape | "queue">
      name="Kind of stair"
      options={[
        ["straight", "Straight"],
        ["half-turn", "Half-turn"],
        ["queue", "Queue"],
      ]}
      chosen={tool.value === "stair" ? stairShape.value : "queue"}
      choose={choose}
    />
  );
}

/** The next step after drawing a stair or a lift. */
function RepeatLatest({ open }: { open: Description }): JSX.Element | null {
  const { role } = paint.value;
  if (role !== "stair" && role !== "lift") return null;
  const regions = regionsOf(open, role);
  const position = regions.map(({ floors }) => floors.some(isShown)).lastIndexOf(true);
  return <RepeatButton role={role} position={position} name={regions[position]?.name} />;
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
        ({ name, floors, takesPaint }, position) =>
          takesPaint &&
          // Painting a lift's car on another floor makes it stop there.
          (chosen.role === "lift" || floors.some(isShown)) && (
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
    ["brush", "line", "eraser", "stair", "doorway"].includes(tool.value) ||
    (canBeHollow && hollow.value);
  const width = toolWidth();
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
