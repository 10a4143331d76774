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
  return (
    <dl class="figures-list" title="Means over the run, or over those who got out">
      {all.map(
        ([label, value, unit]) =>
          value != null && (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{unit ? withUnit(value, unit) : measure(value)}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
