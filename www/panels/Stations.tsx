/** The drill at the moment shown: its times, and who has assembled where. */

import { computed } from "@preact/signals";
import type { JSX } from "preact";

import { clock, count } from "../format";
import { stations } from "../state/drill";
import { attendance, series, status, summary } from "../state/playback";
import { description } from "../state/scenario";
import { FigureList } from "./Figures";

/** As text, so that the list is drawn anew only when a figure changes. */
const figures = computed(() => {
  const { assembly_time, signal_times, angles } = status.value;
  const { sweep, launch_time, end, evacuated } = summary.value ?? {};
  const isHeadline = end === "assembled" && evacuated === 0;
  const signals = description.value?.scenario.signals ?? [];
  const [heel, trim] = angles.map((angle) => angle !== 0 && `${angle.toFixed(1)}°`);
  const all = [
    ["All assembled", assembly_time !== null && !isHeadline && clock(assembly_time)],
    ...signals.map(({ name }, at) => {
      const given = signal_times[at];
      return [name, given == null ? "not given" : clock(given)];
    }),
    [
      "Rooms searched",
      sweep &&
        `${count(sweep.searched)} of ${count(sweep.rooms)}` +
          (sweep.finished_at === null ? "" : ` by ${clock(sweep.finished_at)}`),
    ],
    ["Last boat launched", launch_time != null && clock(launch_time)],
    ["Heel", heel],
    ["Trim", trim],
  ];
  return JSON.stringify(all.filter(([, value]) => value));
});

export function DrillFigures(): JSX.Element | null {
  const shown = JSON.parse(figures.value) as [string, string][];
  return shown.length > 0 ? <FigureList figures={shown} /> : null;
}

export function Stations(): JSX.Element | null {
  if (stations.value.length === 0) return null;
  return (
    <ul class="exit-list" aria-label="Assembled at each station">
      {stations.value.map(({ position, name, capacity, colour }) => {
        const arrived = series.value.arrivals[position]?.at(-1) ?? 0;
        const present = attendance.value[position] ?? 0;
        return (
          <li
            key={position}
            style={{ "--colour": colour, "--share": Math.min(arrived / capacity, 1) }}
            title={`${name}: ${count(arrived)} have assembled, and ${count(present)} are there now. It takes ${count(capacity)}.`}
          >
            <span>{name}</span>
            <b>{count(arrived)}</b>
            <small>/ {count(capacity)}</small>
          </li>
        );
      })}
    </ul>
  );
}
