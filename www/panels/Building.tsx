/** The settings of floors, stairs, lifts, doors, boarding and timed events. */

import { Plus, Trash2 } from "lucide-preact";
import type { JSX } from "preact";
import { setEvents } from "../state/analysis/events";
import type { Description, Event as TimedEvent, Scenario, Side } from "../generated/types";
import { description, report, set } from "../state/scenario";
import { Select } from "../widgets/Select";
import { Group, Rows } from "../widgets/Group";
import { Field } from "../widgets/Field";
import { ElevationField } from "../widgets/ElevationField";
import { LiftFields } from "./LiftFields";
import { StairFields } from "./StairFields";

const MOST_NAMED = 4;

/** Each half of the picture that has exits, with their names: the view may be turned, and a ship's bow may point anywhere. */
function sidesWithExits(): [Side, string][] {
  const { sides = [], scenario } = description.value ?? {};
  return sides
    .filter(([, exits]) => exits.length > 0)
    .map(([side, exits]) => {
      const names = exits.slice(0, MOST_NAMED).map((exit) => scenario?.exits[exit]?.name);
      const more = exits.length > MOST_NAMED ? ` and ${exits.length - MOST_NAMED} more` : "";
      return [side, `${names.join(", ")}${more} (${side})`];
    });
}

export function Boarding({ scenario }: { scenario: Scenario }): JSX.Element {
  const { doors, exits } = scenario;
  return (
    <Group
      title="Boarding and doors"
      gist="When each opens and closes, and how fast it takes people"
      help="plans"
      closed
      lazy
    >
      {exits.map(({ name }, at) => (
        <Group key={at} title={name} closed lazy>
          <Field name={`exits.${at}.rate`} />
          {scenario.signals && <ExitSignal scenario={scenario} position={at} />}
          <Field name={`exits.${at}.opens`} />
          <Field name={`exits.${at}.closes`} blank="never" />
          <Field name={`exits.${at}.launch`} blank="no launch" />
        </Group>
      ))}
      <Rows noun="doors">
        {doors.map(({ name }, at) => (
          <Group key={at} title={name} closed lazy>
            <Field name={`doors.${at}.open`} />
          </Group>
        ))}
      </Rows>
    </Group>
  );
}

export function TimedEvents({ scenario }: { scenario: Scenario }): JSX.Element {
  const { exits, events } = scenario;
  const add = () =>
    void setEvents([...events, { time: 30, action: "close", targets: [exits[0]?.name ?? ""] }]);
  return (
    <>
      {events.map((event, at) => (
        <EventFields key={at} scenario={scenario} event={event} position={at} />
      ))}
      <button class="link-button" onClick={add}>
        <Plus size={14} /> Add an event
      </button>
      <p class="way-note">An event shuts or opens an exit, a door, a stair or a lift.</p>
    </>
  );
}

function ExitSignal({ scenario, position }: { scenario: Scenario; position: number }): JSX.Element {
  const { name = "", signal } = scenario.exits[position] ?? {};
  const signals = (scenario.signals ?? []).map((own): [string, string] => [own.name, own.name]);
  const save = (chosen: string) =>
    void set(`exits.${position}.signal`, chosen ? JSON.stringify(chosen) : "none").then(report);
  return (
    <label class="field model">
      <span>Waits for</span>
      <Select
        name={`${name} waits for`}
        options={[["", "No signal"], ...signals]}
        chosen={signal ?? ""}
        choose={save}
      />
    </label>
  );
}

export function BetweenFloors({ open }: { open: Description }): JSX.Element {
  const { floors, lifts, stairs } = open.scenario;
  return (
    <Group title="Floors, stairs and lifts" help="floors" closed lazy>
      <Group title="Elevations" closed lazy>
        {floors
          .map(({ name }, floor) => <ElevationField key={floor} floor={floor} lead={name} />)
          .reverse()}
      </Group>
      {lifts.map(({ name }, at) => (
        <Group key={at} title={name} closed lazy>
          <LiftFields open={open} position={at} />
        </Group>
      ))}
      {stairs.map(({ name }, at) => (
        <Group key={at} title={name} closed lazy>
          <StairFields open={open} position={at} />
        </Group>
      ))}
    </Group>
  );
}

/** The question that ships ask most, as one choice. It is an event at the start. */
export function LostSide({ scenario: { events } }: { scenario: Scenario }): JSX.Element {
  const loss = events.find(
    ({ time, action, side, targets }) =>
      time === 0 && action === "close" && side && targets.length === 0,
  );
  const lose = (side: Side | "none") => {
    const others = events.filter((event) => event !== loss);
    void setEvents(
      side === "none" ? others : [{ time: 0, action: "close", targets: [], side }, ...others],
    );
  };
  return (
    <label class="field model stacked">
      <span>Lose all exits on one side</span>
      <Select
        options={[["none", "None"], ...sidesWithExits()]}
        chosen={loss?.side ?? "none"}
        choose={lose}
      />
    </label>
  );
}

function EventFields({
  scenario,
  event,
  position,
}: {
  scenario: Scenario;
  event: TimedEvent;
  position: number;
}): JSX.Element {
  const { exits, doors, stairs, lifts, events } = scenario;
  const replace = (...by: TimedEvent[]) =>
    void setEvents(events.flatMap((other, at) => (at === position ? by : [other])));
  type Aim = Pick<TimedEvent, "targets" | "side">;
  const describe = ({ targets, side }: Aim) =>
    [...targets, ...(side ? [`All exits at the ${side}`] : [])].join(", ");
  const aims: Aim[] = [
    event,
    ...[...exits, ...doors, ...lifts, ...stairs].map(({ name }) => ({ targets: [name] })),
    ...sidesWithExits().map(([side]) => ({ targets: [], side })),
  ];
  const named = new Map(aims.map((aim) => [describe(aim), aim]));
  const aimAt = (text: string) => {
    const { targets, side } = named.get(text) ?? event;
    replace({ ...event, targets, side });
  };
  return (
    <div class="event-fields">
      <div class="row">
        <Select
          name={`Action of event ${position + 1}`}
          options={[
            ["close", "Shut"],
            ["open", "Open"],
          ]}
          chosen={event.action}
          choose={(action) => replace({ ...event, action })}
        />
        <Select
          name={`Target of event ${position + 1}`}
          options={[...named.keys()].map((text) => [text, text])}
          chosen={describe(event)}
          choose={aimAt}
        />
        <button
          class="icon-button"
          aria-label={`Remove event ${position + 1}`}
          onClick={() => replace()}
        >
          <Trash2 size={14} />
        </button>
      </div>
      <Field name={`events.${position}.time`} label={`Time of event ${position + 1}`} lead="At" />
    </div>
  );
}
