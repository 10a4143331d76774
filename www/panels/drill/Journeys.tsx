/** The settings of journeys: each zone's, the crew's, and the areas and signals that they name. */

import "../../styles/drill.css";

import { Plus, Trash2 } from "lucide-preact";
import type { JSX } from "preact";

import type { Description, Scenario } from "../../generated/types";
import { addCrew, addSignal, paintedZones, removeTable, usersOf } from "../../state/journeys";
import { report, set } from "../../state/scenario";
import { withUnit } from "../../state/units";
import { Field, FieldsUnder } from "../../widgets/Field";
import { NameField } from "../../widgets/NameField";
import { Select } from "../../widgets/Select";
import { Group, Rows } from "../../widgets/Group";
import { AreaFields } from "../AreaFields";
import { Journey } from "./Journey";

const MOST_NAMED = 3;

export function Journeys({ open }: { open: Description }): JSX.Element {
  const { scenario } = open;
  const { spawns, areas, signals = [] } = scenario;
  const zones = (areCrew: boolean) =>
    spawns.flatMap(({ name, within }, zone) =>
      (within != null) === areCrew ? (
        <Group key={zone} title={name} gist={open.journeys[zone] ?? "leave"} closed lazy>
          {areCrew && <CrewFields scenario={scenario} zone={zone} />}
          <Journey scenario={scenario} zone={zone} />
          {areCrew && <Removal scenario={scenario} list="spawns" position={zone} name={name} />}
        </Group>
      ) : (
        []
      ),
    );
  return (
    <div class="drill">
      {areas.length === 0 && (
        <p class="way-note">To send people to an assembly station, paint an area under Plan.</p>
      )}
      <Rows noun="zones">{zones(false)}</Rows>
      <h3>Crew and wardens</h3>
      {zones(true)}
      <FieldsUnder prefix="crew." />
      <button class="link-button" onClick={() => void addCrew()}>
        <Plus size={14} /> Add crew
      </button>
      <h3>Signals</h3>
      {signals.map((_, position) => (
        <SignalFields key={position} scenario={scenario} position={position} />
      ))}
      <button class="link-button" onClick={() => void addSignal()}>
        <Plus size={14} /> Add a signal
      </button>
      {areas.length > 0 && <h3>Areas</h3>}
      <Rows noun="areas">
        {areas.map(({ name, polygon }, at) => (
          <Group key={at} title={name} note={withUnit(open.areas[at]?.area ?? 0, "m²")} closed lazy>
            <Name name={`areas.${at}.name`} value={name} />
            <AreaFields open={open} position={at} />
            {polygon && <Removal scenario={scenario} list="areas" position={at} name={name} />}
          </Group>
        ))}
      </Rows>
    </div>
  );
}

function Name({ name, value }: { name: string; value: string }): JSX.Element {
  return (
    <label class="field">
      <span>Name</span>
      <NameField name={name} value={value} label={`Name of ${value}`} />
    </label>
  );
}

function CrewFields({ scenario, zone }: { scenario: Scenario; zone: number }): JSX.Element {
  const [{ name = "", within } = {}, key] = [scenario.spawns[zone], `spawns.${zone}`];
  const hosts = [...scenario.areas, ...paintedZones(scenario)];
  return (
    <>
      <Name name={`${key}.name`} value={name} />
      <label class="field model">
        <span>Start in</span>
        <Select
          name={`${name} start in`}
          options={hosts.map((host) => [host.name, host.name])}
          chosen={within ?? ""}
          choose={(host) => void set(`${key}.within`, JSON.stringify(host)).then(report)}
        />
      </label>
      <Field name={`${key}.count`} lead="People" label={`Number of ${name}`} />
    </>
  );
}

function SignalFields({ scenario, position }: { scenario: Scenario; position: number }) {
  const [name, key] = [scenario.signals?.[position]?.name ?? "", `signals.${position}`];
  const { exits } = scenario;
  const holdExits = (isHeld: boolean) =>
    void set("exits.*.signal", isHeld ? JSON.stringify(name) : "none").then(report);
  return (
    <div class="event-fields" role="group" aria-label={`The signal ${name}`}>
      <Name name={`${key}.name`} value={name} />
      <Field name={`${key}.time`} blank="no fixed time" />
      <Field name={`${key}.after_assembly`} blank="no" />
      {exits.length > 0 && (
        <label class="field">
          <span>All exits wait for it</span>
          <input
            type="checkbox"
            checked={exits.every(({ signal }) => signal === name)}
            onChange={(event) => holdExits(event.currentTarget.checked)}
          />
        </label>
      )}
      <Removal scenario={scenario} list="signals" position={position} name={name} />
    </div>
  );
}

/** What is in use stays, since journeys would change in silence without it. */
function Removal({
  scenario,
  list,
  position,
  name,
}: {
  scenario: Scenario;
  list: Parameters<typeof removeTable>[0];
  position: number;
  name: string;
}): JSX.Element {
  const users = list === "spawns" ? [] : usersOf(name, scenario);
  const more = users.length > MOST_NAMED ? ` and ${users.length - MOST_NAMED} more` : "";
  return users.length > 0 ? (
    <p class="way-note">
      Used by {users.slice(0, MOST_NAMED).join(", ")}
      {more}.
    </p>
  ) : (
    <button class="link-button" onClick={() => void removeTable(list, position)}>
      <Trash2 size={13} /> Remove {name}
    </button>
  );
}
