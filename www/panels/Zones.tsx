/** Who is in each zone, who arrives, and what kinds of people there are. */

import type { JSX } from "preact";
import type { Description, Scenario } from "../generated/types";
import { report, set } from "../state/scenario";
import { withUnit } from "../state/units";
import { isOccupied, setUseOfOccupied } from "../state/uses";
import { Select } from "../widgets/Select";
import { Group, Rows } from "../widgets/Group";
import { Field, FieldsUnder } from "../widgets/Field";
import { ShareTable } from "../widgets/ShareTable";
import { UseSelect } from "../widgets/UseSelect";

/** One use for every room that has people. */
export function UseOfAll({ scenario }: { scenario: Scenario }): JSX.Element {
  const zones = scenario.spawns.filter(isOccupied);
  const uses = [...new Set(zones.map(({ use }) => use))];
  return (
    <UseSelect
      lead="All rooms are"
      name="Use of all occupied rooms"
      chosen={uses.length === 1 ? uses[0] : null}
      zones={zones}
      blank="Several uses"
      choose={(use) => void setUseOfOccupied(use)}
    />
  );
}

export function HeadCounts({ open }: { open: Description }): JSX.Element {
  const { spawns } = open.scenario;
  return (
    <>
      <Field
        name="occupancy"
        lead={
          <>
            Occupancy <small class="hint">1 is as listed</small>
          </>
        }
        label="Occupancy"
      />
      <Rows noun="zones">
        {spawns.map(({ name, rate, count, spots, within }, zone) => {
          const isStream = rate != null && count === 0;
          if (spots)
            return (
              <p key={zone} class="field">
                <span class="name">{name}</span>
                {count} marked spots
              </p>
            );
          return (
            <Field
              key={zone}
              name={`spawns.${zone}.${isStream ? "rate" : "count"}`}
              label={`${isStream ? "Flow into" : "People in"} ${name}`}
              lead={name}
              blank="none"
            >
              <small>{within == null ? withUnit(open.zones[zone]?.area ?? 0, "m²") : "crew"}</small>
            </Field>
          );
        })}
      </Rows>
    </>
  );
}

export function ZoneDetails({ open }: { open: Description }): JSX.Element {
  const { spawns, profiles } = open.scenario;
  return (
    <Group
      title="Arrivals, groups and profiles"
      gist="Each zone's use and start, families, wheelchairs"
      help="people"
      closed
      lazy
    >
      {spawns.map((_, zone) => (
        <Zone key={zone} open={open} zone={zone} />
      ))}
      {profiles.map(({ name }, position) => (
        <Group key={position} title={`The profile ${name}`} closed>
          <FieldsUnder prefix={`profiles.${position}.`} blank="as everyone" />
        </Group>
      ))}
    </Group>
  );
}

function Zone({
  open: { scenario, profile_names },
  zone,
}: {
  open: Description;
  zone: number;
}): JSX.Element {
  const { name = "", mix, exit, within } = scenario.spawns[zone] ?? {};
  const key = `spawns.${zone}`;
  const sendTo = (position: number) => {
    const chosen = scenario.exits[position];
    void set(`${key}.exit`, chosen ? JSON.stringify(chosen.name) : "none").then(report);
  };
  return (
    <Group title={`Those in ${name}`} closed={scenario.spawns.length > 1} lazy>
      {within == null && <ZoneUse scenario={scenario} zone={zone} />}
      <Field name={`${key}.response`} blank="as everyone" />
      <div class="field model">
        <span>Sent to</span>
        <Select
          name={`${name} is sent to`}
          options={[
            [-1, "Any exit"],
            ...scenario.exits.map((each, at): [number, string] => [at, each.name]),
          ]}
          chosen={scenario.exits.findIndex((each) => each.name === exit)}
          choose={sendTo}
        />
      </div>
      {within == null && <Field name={`${key}.spots`} />}
      <Field name={`${key}.rate`} blank="none" />
      <Field name={`${key}.until`} blank="the end" />
      <Field name={`${key}.burst`} />
      <Field name={`${key}.random_arrivals`} />
      <Field name={`${key}.group`} />
      <Field name={`${key}.pace`} />
      <h3>Share of each profile</h3>
      <ShareTable
        name={`${key}.mix`}
        shares={mix}
        rows={profile_names}
        label={(profile) => `Share of ${profile} in ${name}`}
        blank="none"
        help="From 0 to 1. The rest are as under Who they are."
      />
    </Group>
  );
}

export function ZoneUse({ scenario, zone }: { scenario: Scenario; zone: number }): JSX.Element {
  const { name = "", use } = scenario.spawns[zone] ?? {};
  const save = (value: string) => void set(`spawns.${zone}.use`, value).then(report);
  return (
    <UseSelect
      lead="Use"
      name={`Use of ${name}`}
      chosen={use}
      zones={scenario.spawns.slice(zone, zone + 1)}
      blank="None"
      choose={(chosen) => save(JSON.stringify(chosen))}
      clear={() => save("none")}
    />
  );
}
