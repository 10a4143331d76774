/** The figures that a model or a flow of arrivals adds to the result. */

import type { JSX } from "preact";
import { measure } from "../format";
import type { Summary } from "../generated/types";
import { withUnit } from "../state/units";

export function Figures({ traffic, queueing, mean_exit_time }: Summary): JSX.Element | null {
  const all: [string, number | null | undefined, string][] = [
    ["Present", traffic?.mean_present, ""],
    ["Throughput", traffic?.throughput, "a second"],
    ["Distance", traffic?.mean_distance, "m"],
    ["Time", traffic?.mean_travel_time, "s"],
    ["Wait to enter", traffic?.mean_wait, "s"],
    ["Lane order", traffic?.lane_order, ""],
    ["Mean exit time", queueing && mean_exit_time, "s"],
    ["Stumbling", queueing?.stumbling_time, "s"],
    ["Queue pressure", queueing?.mean_pressure, ""],
  ];
  if (!traffic && !queueing) return null;
  const figures = all.flatMap(([label, value, unit]): [string, string][] =>
    value == null ? [] : [[label, unit ? withUnit(value, unit) : measure(value)]],
  );
  return <FigureList figures={figures} title="Means over the run, or over those who got out" />;
}

export function FigureList({
  figures,
  title,
}: {
  figures: [label: string, value: string][];
  title?: string;
}): JSX.Element {
  return (
    <dl class="figures-list" title={title}>
      {figures.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
