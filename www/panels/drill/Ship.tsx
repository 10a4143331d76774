/** The settings of a ship: how it lists, and what IMO's cases need to know. */

import "../../styles/drill.css";

import type { JSX } from "preact";

import type { Description, Refusal } from "../../generated/types";
import { asRefusal } from "../../state/notices";
import { report, set, toToml } from "../../state/scenario";
import { Field } from "../../widgets/Field";
import { Group, Rows } from "../../widgets/Group";
import { TextField } from "../../widgets/TextField";
import { ZoneUse } from "../Zones";
import { AssessButtons } from "./AssessButtons";
import { Curves } from "./Curves";
import { NameList } from "./NameList";

async function setBulkheads(typed: string): Promise<Refusal | null> {
  const places = typed.split(/[\s,;]+/).flatMap((part) => (part === "" ? [] : Number(part)));
  return places.every(Number.isFinite)
    ? set("ship.bulkheads", toToml(places))
    : asRefusal("Type metres from the left of the picture, such as 48, 96.5.");
}

export function Ship({ open }: { open: Description }): JSX.Element {
  const { ship, spawns, stairs } = open.scenario;
  return (
    <div class="drill">
      <p class="lead">
        Only a ship needs these: how it lists, and what IMO's cases must know of it.
      </p>
      <Field name="ship.heel" />
      <Field name="ship.trim" />
      <Field name="ship.final_heel" blank="stays" />
      <Field name="ship.final_trim" blank="stays" />
      {(ship?.final_heel ?? ship?.final_trim) != null && (
        <>
          <Field name="ship.growth_start" />
          <Field name="ship.growth_time" />
        </>
      )}
      <Field name="ship.boats_lost_at" blank="never" />
      <Group title="Speed on a slope" help="ships" closed lazy>
        <Curves open={open} />
      </Group>
      <h3>For IMO's cases</h3>
      <TextField
        lead="Bulkheads"
        help="Where the main vertical zones meet, in metres from the left of the picture, such as 48, 96.5."
        unit="m"
        saved={ship?.bulkheads.join(", ") ?? ""}
        blank="none"
        isNumber={false}
        save={setBulkheads}
      />
      <Field name="ship.crew" blank="their berths" />
      <Field name="ship.certified" />
      <Field name="ship.embarkation_time" />
      <Field name="ship.ro_ro" />
      {stairs.length > 0 && (
        <div class="field stacked">
          <span>Stairs lost in cases 3 and 4</span>
          <NameList
            label="the lost stairs"
            names={ship?.lost_stairs ?? []}
            offered={stairs}
            blank="The widest of the slowest zone"
            more="and…"
            save={(names) => void set("ship.lost_stairs", toToml(names)).then(report)}
          />
        </div>
      )}
      <Group title="Spaces" note="use, berths, vertical zone" help="ships" closed lazy>
        <Rows noun="spaces">
          {spawns.flatMap(({ name, within, use }, zone) =>
            within == null ? (
              <Group
                key={zone}
                title={name}
                gist={open.uses.find(({ key }) => key === use)?.label ?? "no use yet"}
                closed
                lazy
              >
                <ZoneUse scenario={open.scenario} zone={zone} />
                <Field name={`spawns.${zone}.capacity`} blank="by its use" />
                <Field name={`spawns.${zone}.vertical_zone`} blank="by bulkheads" />
              </Group>
            ) : (
              []
            ),
          )}
        </Rows>
      </Group>
      <AssessButtons />
    </div>
  );
}
