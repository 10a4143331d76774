/** The verdict on a fire, and the margins of its rooms and routes. */

import type { JSX } from "preact";

import { clock } from "../../format";
import type { FireSummary, FireVerdict, Margin, Summary } from "../../generated/types";
import { resultPage, viewOpen } from "../../state/layout";
import { overlay } from "../../state/view/appearance";
import { Warning } from "../../widgets/Warning";
import { FigureList } from "../Figures";
import { type Column, Table } from "../Places";

const VERDICTS: Record<FireVerdict, string> = {
  pass: "passes",
  partial: "passes where known",
  unknown: "unknown",
  fail: "fails",
};

const NONE = "–";

export function showMargins(): void {
  [overlay.value, resultPage.value, viewOpen.value] = ["margin", "Margins", true];
}

export function FireResult({ result }: { result: Summary }): JSX.Element | null {
  const { fire, max_fed } = result;
  if (!fire) return null;
  const times: [string, number | null][] = [
    ["Detection", fire.detection_time],
    ["+ Warning", fire.warning_time],
    ["+ Pre-movement", fire.pre_movement_time],
    ["+ Travel", fire.travel_time],
    ["= Required", fire.required_time],
  ];
  const parts = times.map(([label, time]): [string, string] => [label, clock(time ?? 0)]);
  return (
    <>
      <p>
        {fire.explanation}{" "}
        <button class="link-button" onClick={showMargins}>
          Show the margins
        </button>
      </p>
      {fire.warnings.map((warning) => (
        <Warning key={warning}>{warning}</Warning>
      ))}
      <FigureList
        title="The parts of the required time are those of the last person out."
        figures={[
          ...(fire.required_time === null ? [] : parts),
          ["Largest dose of gases", max_fed.toFixed(2)],
          ["Of heat", fire.max_heat_fed.toFixed(2)],
        ]}
      />
    </>
  );
}

function bounded(seconds: number | null, { is_at_least }: Margin): string {
  return seconds === null ? NONE : `${is_at_least ? "≥ " : ""}${seconds.toFixed(0)} s`;
}

const COLUMNS: Column<Margin>[] = [
  {
    title: "Available",
    help: "When the place of the least margin becomes untenable, from ignition",
    read: (row) => bounded(row.available_time, row),
  },
  {
    title: "Required",
    help: "When someone was last at that place",
    read: ({ required_time }) =>
      required_time === null ? "never left" : `${required_time.toFixed(0)} s`,
  },
  { title: "Margin", read: (row) => bounded(row.margin, row) },
  {
    title: "Verdict",
    isBad: ({ verdict }) => verdict !== "pass",
    read: ({ verdict }) => VERDICTS[verdict],
  },
];

export function Margins({ fire }: { fire: FireSummary }): JSX.Element {
  return (
    <div class="places">
      <p class="caption">
        Each row is for the place of least margin in that room or on that route. Required is when
        someone was last at that place, which may be before the room is cleared.
      </p>
      <Table title="Room" columns={COLUMNS} rows={fire.rooms} />
      <Table title="Route" columns={COLUMNS} rows={fire.routes} />
    </div>
  );
}
