/** The card of the selected opening or room. It stands beside it, and on a phone over the panel. */

import { X } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { px } from "../format";
import type { Description, OpeningKind, OpeningView, RoomView } from "../generated/types";
import { changeOpening, slide } from "../state/editor/openings";
import { ownZone, pick, pickedOpening, pickedRoom } from "../state/editor/picking";
import { cornersOf, widthOf } from "../state/editor/shapes";
import { drawnCamera } from "../state/view/drawn";
import { fromField } from "../state/quantity";
import { edit, report } from "../state/scenario";
import { shownUnit, withUnit } from "../state/units";
import { toStage, viewport } from "../state/view/camera";
import { fromTopLeft } from "../state/view/floors";
import { Field } from "../widgets/Field";
import { NameField } from "../widgets/NameField";
import { TextField } from "../widgets/TextField";
import { UseSelect } from "../widgets/UseSelect";

const KINDS: [OpeningKind, string][] = [
  ["doorway", "Doorway"],
  ["shut", "Shut"],
  ["exit", "Exit"],
  ["window", "Window"],
  ["wall", "Wall"],
];

export function Inspector({ open }: { open: Description }): JSX.Element | null {
  const [opening, room] = [pickedOpening.value, pickedRoom.value];
  if (opening) return <OpeningCard opening={opening} />;
  return room ? <RoomCard open={open} room={room} /> : null;
}

function OpeningCard({ opening }: { opening: OpeningView }): JSX.Element {
  const { name, floor, kind, shape, position, is_outer } = opening;
  const [unit, factor] = shownUnit("m");
  const leadsNowhere = (into: OpeningKind) => is_outer && (into === "doorway" || into === "shut");
  const resize = async (typed: string) => {
    const width = Number(fromField(typed.replace(/m+\s*$/, ""), false)) / factor;
    return width > 0 && Number.isFinite(width)
      ? changeOpening({ width })
      : { message: "Type the width as a number, such as 0.9.", can_insist: false };
  };
  return (
    <Card
      name={name}
      nameKey={position === null ? null : `${kind === "exit" ? "exits" : "doors"}.${position}.name`}
      note={is_outer ? "in an outer wall" : ""}
      floor={floor}
      round={cornersOf(shape, 0)}
    >
      <div class="segments" role="group" aria-label="Kind of opening">
        {KINDS.filter(([into]) => into === kind || !leadsNowhere(into)).map(([into, label]) => (
          <button
            key={into}
            aria-pressed={into === kind}
            onClick={() => into !== kind && void changeOpening({ into }).then(report)}
          >
            {label}
          </button>
        ))}
      </div>
      <TextField
        key={name}
        lead="Clear width"
        help="It is rounded to whole pixels of the picture."
        unit={unit}
        saved={String(Number((widthOf(shape) * factor).toFixed(2)))}
        save={resize}
      />
      <small>Drag it along its wall, or use the arrow keys.</small>
    </Card>
  );
}

function RoomCard({ open, room }: { open: Description; room: RoomView }): JSX.Element {
  const { name, floor, middle, area, zone } = room;
  const [spawn, isOwn] = [open.scenario.spawns[zone ?? -1], ownZone(open, room) !== undefined];
  return (
    <Card
      name={name}
      nameKey={isOwn ? `spawns.${zone ?? 0}.name` : null}
      note={withUnit(area, "m²")}
      floor={floor}
      round={[middle]}
    >
      {spawn && !isOwn && <small>These hold for all of the zone {spawn.name}.</small>}
      <UseSelect
        lead="Use"
        chosen={spawn?.use}
        zones={spawn ? [spawn] : []}
        blank="None"
        choose={(use) => void edit(floor, { kind: "room", at: middle, use })}
      />
      {zone !== null && <Field key={zone} name={`spawns.${zone}.count`} lead="People" />}
    </Card>
  );
}

interface CardProps {
  name: string;
  /** The dotted key of the name, if it can be changed. */
  nameKey: string | null;
  note: string;
  floor: number;
  /** Points that the card must not cover, m from the top-left corner of the floor. */
  round: [number, number][];
  children: ComponentChildren;
}

function Card({ name, nameKey, note, floor, round, children }: CardProps): JSX.Element {
  const card = useRef<HTMLElement>(null);
  useLayoutEffect(() => (card.current ? borrowFocus(card.current) : undefined), []);
  return (
    <div class="inspector-layer">
      <section
        ref={card}
        class={slide.value?.by ? "inspector floating faded" : "inspector floating"}
        style={beside(round, floor)}
        aria-label="Selection"
        tabIndex={-1}
      >
        <header class="row">
          {nameKey ? <NameField name={nameKey} value={name} label="Name" /> : <h3>{name}</h3>}
          <small>{note}</small>
          <button class="icon-button" aria-label="Deselect" onClick={() => pick(undefined)}>
            <X size={16} />
          </button>
        </header>
        {children}
      </section>
    </div>
  );
}

/** Brings the keyboard to the card, and back when it closes. A list that is being leafed through keeps it. */
function borrowFocus(card: HTMLElement): () => void {
  const before = document.activeElement;
  if (!(before instanceof HTMLSelectElement)) card.focus({ preventScroll: true });
  return () => {
    if (card.contains(document.activeElement) && before instanceof HTMLElement) before.focus();
  };
}

/** Below the points or above them, wherever the stage has more room. */
function beside(points: [number, number][], floor: number): Record<string, string> {
  const [camera, { height }] = [drawnCamera.value, viewport.value];
  if (!camera) return {};
  const places = points.map((point) => toStage(camera, fromTopLeft(point, floor), floor));
  const downs = places.map(({ y }) => y);
  const [top, bottom] = [Math.min(...downs), Math.max(...downs)];
  const x = px(places.reduce((sum, place) => sum + place.x, 0) / places.length);
  return top + bottom < height
    ? { "--x": x, "--top": px(Math.max(bottom, 40) + 26) }
    : { "--x": x, "--bottom": px(Math.max(height - top, 0) + 26) };
}
