/** The result's tables of passages and of rooms. Pointing at a row shows its place on the plan. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import { clock, count, measure } from "../format";
import type { Passage, RoomSummary } from "../generated/types";
import { withUnit } from "../state/units";
import { centreOn } from "../state/view/camera";
import { chosenFloor, isShown, onPlan } from "../state/view/floors";
import { litPlace, type NamedPlace } from "../state/view/spotlight";
import { pointing } from "../widgets/pointing";

const SHORT = 5;
const NONE = "–";

export interface Column<Row> {
  title: string;
  help?: string;
  isText?: boolean;
  /** Whether a row's cell should catch the eye. */
  isBad?: (row: Row) => boolean;
  read: (row: Row) => string;
}

const PASSAGE_COLUMNS: Column<Passage>[] = [
  { title: "Between", isText: true, read: ({ between }) => between.join(", ") },
  { title: "Width", read: ({ width }) => withUnit(Number(width.toPrecision(2)), "m") },
  { title: "People", read: (passage) => count(passage.count) },
  {
    title: "Flow",
    help: "People a second, from the first to the last",
    read: ({ mean_flow }) => (mean_flow === null ? NONE : `${mean_flow.toFixed(2)}/s`),
  },
  {
    title: "Delay, person-s",
    help: "The time that all its people together lost on the way to it",
    read: ({ delay }) => measure(Number(delay.toFixed(1))),
  },
];

const ROOM_COLUMNS: Column<RoomSummary>[] = [
  { title: "Area", read: ({ area }) => withUnit(area, "m²") },
  { title: "People", read: ({ people }) => count(people) },
  {
    title: "Cleared at",
    read: ({ cleared_at }) =>
      cleared_at === null ? "not yet" : cleared_at === 0 ? NONE : clock(cleared_at),
  },
  {
    title: "Longest travel",
    help: "The longest walk from any point of it to an exit or a stair",
    read: ({ longest_travel }) =>
      longest_travel === null ? "no way out" : withUnit(longest_travel, "m"),
  },
];

export function Passages({ passages }: { passages: Passage[] }): JSX.Element {
  const rows = [...passages].sort((a, b) => b.delay - a.delay || b.count - a.count);
  return <Table title="Passage" columns={PASSAGE_COLUMNS} rows={rows} />;
}

export function Rooms({ rooms }: { rooms: RoomSummary[] }): JSX.Element {
  const time = ({ cleared_at }: RoomSummary) => cleared_at ?? Number.MAX_VALUE;
  const rows = [...rooms].sort((a, b) => time(b) - time(a));
  return <Table title="Room" columns={ROOM_COLUMNS} rows={rows} />;
}

/** Brings a place into view, if the view is close up or on another floor. */
function goTo(place: NamedPlace): void {
  if (!isShown(place.floor)) chosenFloor.value = place.floor;
  centreOn(onPlan(place.at, place.floor));
  litPlace.value = place;
  document.querySelector(".stage")?.scrollIntoView({ block: "nearest" });
}

/** A row may have no place, as a room that stays tenable has no closest call. */
type Named = Pick<NamedPlace, "name"> & { [Key in "floor" | "at"]: NamedPlace[Key] | null };

function pointingAt(row: Named): object {
  if (row.floor === null || row.at === null) return {};
  const place = row as NamedPlace;
  return { ...pointing<NamedPlace>(litPlace, place), onClick: () => goTo(place) };
}

export function Table<Row extends Named>({
  title,
  columns,
  rows,
}: {
  title: string;
  columns: Column<Row>[];
  rows: Row[];
}): JSX.Element {
  const isWhole = useSignal(false);
  useEffect(() => () => (litPlace.value = null), []);
  return (
    <div class="places">
      <table aria-label={`${title}s`}>
        <thead>
          <tr>
            <th class="text">{title}</th>
            {columns.map((column) => (
              <th key={column.title} class={column.isText ? "text" : ""} title={column.help}>
                {column.title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {(isWhole.value ? rows : rows.slice(0, SHORT)).map((row, at) => (
            <tr key={at} {...pointingAt(row)}>
              <th scope="row" class="text">
                <button>{row.name}</button>
              </th>
              {columns.map((column) => (
                <td
                  key={column.title}
                  class={column.isBad?.(row) ? "bad" : column.isText ? "text" : ""}
                >
                  {column.read(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > SHORT && (
        <button class="link-button" onClick={() => (isWhole.value = !isWhole.value)}>
          {isWhole.value ? "Show fewer" : `Show all ${count(rows.length)}`}
        </button>
      )}
    </div>
  );
}
