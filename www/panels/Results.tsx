/** The result so far, and its charts. */

import { CircleCheck, TriangleAlert } from "lucide-preact";
import type { JSX } from "preact";

import { ExtraChart } from "../analysis/ExtraChart";
import { MeasureChart } from "../analysis/MeasureChart";
import { clock, count, measure } from "../format";
import type { End, Exit, Summary } from "../generated/types";
import { series, shut, summary, taken, timeBeforeChange } from "../state/playback";
import { description, headCount } from "../state/scenario";
import { exitColour, palette } from "../theme";
import { Chart } from "../widgets/Chart";
import { Figures } from "./Figures";

const ENDINGS: Record<End, string> = {
  "all-out": "All out in",
  "exits-full": "Exits full after",
  stalled: "Stalled after",
  "time-limit": "Time limit reached at",
  "count-reached": "Enough out in",
};

export function Results(): JSX.Element {
  const exits = description.value?.scenario.exits ?? [];
  const measures = description.value?.scenario.measures ?? [];
  const obstacle = description.value?.obstacle;
  return (
    <section class="results" aria-label="Results">
      <div class="outcome" tabIndex={0}>
        <div role="status">
          {obstacle ? (
            <CannotRun reason={obstacle} />
          ) : summary.value ? (
            <Verdict result={summary.value} />
          ) : (
            <h2>Who is out, and where</h2>
          )}
        </div>
        {summary.value && <Context />}
        {summary.value && <Figures {...summary.value} />}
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
      <Charts exits={exits} />
      {description.value && <ExtraChart scenario={description.value.scenario} />}
      {measures.length > 0 && <MeasureChart measures={measures} />}
    </section>
  );
}

/** What the time should be read beside. */
function Context(): JSX.Element | null {
  const [scenario, before] = [description.value?.scenario, timeBeforeChange.value];
  const startsAtOnce =
    summary.value?.end === "all-out" &&
    scenario?.people.response === 0 &&
    scenario.spawns.every(({ mix }) => Object.keys(mix ?? {}).length === 0);
  if (before === null && !startsAtOnce) return null;
  return (
    <small>
      {before !== null && `Before the last change it took ${clock(before)}. `}
      {startsAtOnce && "Everyone starts at once; Settings can give them time to respond."}
    </small>
  );
}

function CannotRun({ reason }: { reason: string }): JSX.Element {
  return (
    <>
      <h2 class="verdict bad">
        <TriangleAlert size={18} /> Not ready to run
      </h2>
      <p>{reason}</p>
    </>
  );
}

function Verdict({
  result: { end, time, inside, injured, left_behind, traffic },
}: {
  result: Summary;
}): JSX.Element {
  const isPassage = description.value?.is_open_ended && end !== "exits-full";
  const jamAt = isPassage ? (traffic?.jam_at ?? null) : null;
  const flowed = isPassage && jamAt === null && end === "time-limit";
  const isGood = (end === "all-out" || end === "count-reached" || flowed) && injured === 0;
  const specials: [unknown, string][] = [
    [jamAt !== null, "Jammed at"],
    [flowed, "Flowed freely for"],
    [end === "all-out" && injured > 0, "All but the injured out in"],
    [end === "stalled" && inside === 0, "Everyone placed was out in"],
  ];
  const special = specials.find(([holds]) => holds)?.[1];
  return (
    <>
      <h2 class={isGood ? "verdict good" : "verdict bad"}>
        {isGood ? <CircleCheck size={18} /> : <TriangleAlert size={18} />}
        {special ?? (end && ENDINGS[end])} {clock(jamAt ?? time)}
        <small>{(jamAt ?? time).toFixed(1)} s</small>
      </h2>
      {left_behind.map((group) => (
        <p key={group.reason}>
          <b>{count(group.count)}</b> {group.explanation}
        </p>
      ))}
    </>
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
      {shut.value[position] && <mark>shut</mark>}
      {capacity != null && aboard >= capacity && (
        <mark>full{turnedAway > 0 && `, ${count(turnedAway)} turned away`}</mark>
      )}
      <b>{count(aboard)}</b>
      {capacity != null && <small>/ {count(capacity)}</small>}
    </li>
  );
}

function Charts({ exits }: { exits: Exit[] }): JSX.Element {
  const { times, taken: byExit } = series.value;
  const total = times.map((_, at) => byExit.reduce((sum, counts) => sum + (counts[at] ?? 0), 0));
  const seats = exits.map((exit) =>
    Math.min(exit.capacity ?? headCount.value / exits.length, headCount.value),
  );
  return (
    <>
      <Chart
        title="People out"
        lines={[{ label: "Out", colour: palette.value.wall, filled: true }]}
        times={times}
        values={[total]}
        top={headCount.value}
      />
      <Chart
        title={exits.some((exit) => exit.capacity != null) ? "Seats taken" : "Out by each exit"}
        lines={exits.map(({ name }, position) => ({ label: name, colour: exitColour(position) }))}
        times={times}
        values={byExit}
        top={Math.ceil(Math.max(...seats, 1))}
      />
    </>
  );
}
