/** The result so far, with its charts and its tables. */

import { computed, useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { ExtraChart } from "../analysis/ExtraChart";
import { MeasureChart } from "../analysis/MeasureChart";
import { clock, count, measure } from "../format";
import type { Exit } from "../generated/types";
import { hasJourneys, stations } from "../state/drill";
import { type ResultPage, resultPage } from "../state/layout";
import { full, series, shut, summary, taken } from "../state/playback";
import { description, headCount } from "../state/scenario";
import { hasUses } from "../state/uses";
import { exitColour, palette } from "../theme";
import { Chart } from "../widgets/Chart";
import { dropFocus } from "../widgets/CommandButton";
import { Select } from "../widgets/Select";
import { DiagnosisLine, DiagnosisPage } from "./Diagnosis";
import { Figures } from "./Figures";
import { FireResult, Margins } from "./fire/FireResult";
import { Guesses, Warnings } from "./Guesses";
import { Passages, Rooms } from "./Places";
import { DrillFigures, Stations } from "./Stations";
import { CannotRun, Context, Crowding, Verdict } from "./Verdict";

/** The tables come with the end of a run. */
const pages = computed((): ResultPage[] => {
  const { passages = [], rooms = [], fire, diagnosis } = summary.value ?? {};
  return [
    "Charts",
    ...(diagnosis ? ["Diagnosis" as const] : []),
    ...(passages.length > 0 ? ["Passages" as const] : []),
    ...(rooms.length > 0 ? ["Rooms" as const] : []),
    ...(fire ? ["Margins" as const] : []),
  ];
});

const page = computed(() => {
  const usual = hasUses.value && stations.value.length === 0 ? "Passages" : "Charts";
  const wanted = resultPage.value ?? (summary.value?.fire ? "Margins" : usual);
  return pages.value.includes(wanted) ? wanted : "Charts";
});

/** With journeys, the key to the colours tells who has not started. */
const isStillnessUnexplained = computed(() => {
  const open = description.value;
  return open !== null && hasUses.value && !open.is_movement_only && !hasJourneys(open.scenario);
});

export function Results(): JSX.Element {
  const exits = description.value?.scenario.exits ?? [];
  const measures = description.value?.scenario.measures ?? [];
  const blockingError = description.value?.blocking_error;
  const diagnosis = summary.value?.diagnosis;
  return (
    <section class="results" aria-label="Results">
      <div class="outcome" tabIndex={0}>
        <div role="status">
          {blockingError ? (
            <CannotRun reason={blockingError} />
          ) : summary.value ? (
            <Verdict result={summary.value} />
          ) : (
            <h2>{stations.value.length > 0 ? "Who is where" : "Who is out, and where"}</h2>
          )}
          <Guesses />
          <Warnings />
        </div>
        {summary.value && <FireResult result={summary.value} />}
        <DrillFigures />
        {!summary.value && isStillnessUnexplained.value && (
          <small>People stand still until their pre-movement time is over.</small>
        )}
        {diagnosis && (
          <DiagnosisLine diagnosis={diagnosis} show={() => (resultPage.value = "Diagnosis")} />
        )}
        {summary.value && <Crowding result={summary.value} />}
        {summary.value && <Context />}
        {summary.value && <Figures {...summary.value} />}
        <Stations />
        <ul
          class={
            summary.value?.exits.some((exit) => exit.full_at !== null)
              ? "exit-list wide"
              : "exit-list"
          }
        >
          {exits.map((exit, position) => (
            <ExitRow key={position} exit={exit} position={position} />
          ))}
        </ul>
        {summary.value && (
          <small>
            {count(summary.value.changes_of_mind)}{" "}
            {summary.value.changes_of_mind === 1 ? "change" : "changes"} of mind ·{" "}
            {summary.value.peak_pressure > 0 &&
              `peak pressure ${measure(summary.value.peak_pressure)} N/m · `}
            seed {summary.value.seed} · state hash <code>{summary.value.state_hash}</code>
          </small>
        )}
      </div>
      {pages.value.length > 1 && <PageButtons />}
      {page.value === "Diagnosis" && diagnosis && <DiagnosisPage diagnosis={diagnosis} />}
      {page.value === "Passages" && <Passages passages={summary.value?.passages ?? []} />}
      {page.value === "Rooms" && <Rooms rooms={summary.value?.rooms ?? []} />}
      {page.value === "Margins" && summary.value?.fire && <Margins fire={summary.value.fire} />}
      {page.value === "Charts" && (
        <>
          <Charts exits={exits} />
          {description.value && <ExtraChart scenario={description.value.scenario} />}
          {measures.length > 0 && <MeasureChart measures={measures} />}
        </>
      )}
    </section>
  );
}

function PageButtons(): JSX.Element {
  return (
    <div class="pages" role="group" aria-label="Details of the result">
      {pages.value.map((name) => (
        <button
          key={name}
          class="button plain"
          aria-pressed={name === page.value}
          onMouseDown={dropFocus}
          onClick={() => (resultPage.value = name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

function ExitRow({
  exit: { name, capacity },
  position,
}: {
  exit: Exit;
  position: number;
}): JSX.Element {
  const aboard = taken.value[position] ?? 0;
  const fullAt = summary.value?.exits[position]?.full_at;
  const turnedAway = summary.value?.exits[position]?.turned_away ?? 0;
  const share = aboard / Math.max(capacity ?? headCount.value, 1);
  return (
    <li
      style={{ "--colour": exitColour(position), "--share": share }}
      title={fullAt == null ? name : `${name}, full at ${clock(fullAt)}`}
    >
      <span>{name}</span>
      {shut.value[position] && <mark class="shut">shut</mark>}
      {full.value[position] && (
        <mark title="Those who wanted it when it was full. Each person counts once, at the first such exit.">
          full{turnedAway > 0 && `, ${count(turnedAway)} turned away`}
        </mark>
      )}
      <b>{count(aboard)}</b>
      {capacity != null && <small>/ {count(capacity)}</small>}
    </li>
  );
}

function Charts({ exits }: { exits: Exit[] }): JSX.Element {
  const prefersExits = useSignal(false);
  const { times, taken: byExit, arrivals } = series.value;
  const total = (rows: number[][]) =>
    times.map((_, at) => rows.reduce((sum, counts) => sum + (counts[at] ?? 0), 0));
  const seats = exits.map((exit) =>
    Math.min(exit.capacity ?? headCount.value / exits.length, headCount.value),
  );
  const byStation = stations.value.map(({ position }) => arrivals[position] ?? times.map(() => 0));
  const hasStations = byStation.length > 0;
  const ofExits = {
    title: exits.some((exit) => exit.capacity != null) ? "Seats taken" : "Out by each exit",
    lines: exits.map(({ name }, position) => ({ label: name, colour: exitColour(position) })),
    values: byExit,
    top: Math.ceil(Math.max(...seats, 1)),
  };
  const ofStations = {
    title: "Arrivals at each station",
    lines: stations.value.map(({ name, colour }) => ({ label: name, colour })),
    values: byStation,
    top: Math.ceil(headCount.value / Math.max(byStation.length, 1)),
  };
  const hasBoth = hasStations && exits.length > 0;
  const shown = !hasStations || (hasBoth && prefersExits.value) ? ofExits : ofStations;
  const { wall, area } = palette.value;
  return (
    <>
      <Chart
        title={hasStations ? "People assembled, and out" : "People out"}
        lines={[
          { label: "Out", colour: wall, filled: true },
          ...(hasStations ? [{ label: "Assembled", colour: area, filled: true }] : []),
        ]}
        times={times}
        values={[total(byExit), total(byStation)]}
        top={headCount.value}
      />
      <Chart times={times} {...shown}>
        {hasBoth ? (
          <Select
            name="Chart of places"
            options={[ofStations, ofExits].map(({ title }) => [title, title])}
            chosen={shown.title}
            choose={(title) => (prefersExits.value = title === ofExits.title)}
          />
        ) : undefined}
      </Chart>
    </>
  );
}
