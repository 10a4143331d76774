/** The plan's colours, each with its area and its role. Pointing at one lights it up. */

import { Ungroup } from "lucide-preact";
import type { JSX } from "preact";

import type { Description, Paint, Swatch } from "../generated/types";
import { Field } from "../panels/Field";
import { edit } from "../state/scenario";
import { exitColour } from "../theme";
import { withUnit } from "../units";
import { NameField } from "../widgets/NameField";
import { highlighted } from "./tools";

const ROLES: Record<Paint["role"], string> = {
  wall: "Wall",
  floor: "Floor",
  zone: "Spawn zone",
  exit: "Exit",
};

export function Legend({ open }: { open: Description }): JSX.Element {
  return (
    <ul class="legend">
      {open.legend.map((swatch) => (
        <Row key={`${swatch.colour} ${swatch.entry}`} swatch={swatch} open={open} />
      ))}
    </ul>
  );
}

function Row({
  swatch: { entry, colour, paint, area },
  open,
}: {
  swatch: Swatch;
  open: Description;
}): JSX.Element {
  const position = "position" in paint ? paint.position : null;
  const isZone = paint.role === "zone";
  const key = `${isZone ? "spawns" : "exits"}.${position ?? 0}`;
  const region =
    position === null ? undefined : (isZone ? open.scenario.spawns : open.scenario.exits)[position];
  const patches =
    position === null ? 0 : ((isZone ? open.zones : open.exits)[position]?.patches ?? 0);
  const [light, dim] = [() => (highlighted.value = entry), () => (highlighted.value = null)];
  const assign = (role: Paint["role"]) => {
    dim();
    void edit({
      kind: "assign",
      entry,
      paint: role === "zone" || role === "exit" ? { role, position: null } : { role },
    });
  };
  return (
    <li onPointerEnter={light} onPointerLeave={dim} onFocusIn={light} onFocusOut={dim}>
      <div class="row">
        <i
          class="swatch"
          style={{
            background: colour,
            outlineColor: paint.role === "exit" ? exitColour(position ?? 0) : undefined,
          }}
          title={colour}
        />
        {region ? (
          <NameField name={`${key}.name`} value={region.name} label={`Name of ${region.name}`} />
        ) : (
          <span class="name">{colour}</span>
        )}
        <small>{withUnit(area, "m²")}</small>
        <select
          aria-label={`Role of ${colour}`}
          value={paint.role}
          onChange={(event) => assign(event.currentTarget.value as Paint["role"])}
        >
          {Object.entries(ROLES).map(([role, label]) => (
            <option key={role} value={role}>
              {label}
            </option>
          ))}
        </select>
      </div>
      {region && (
        <Field
          name={`${key}.${isZone ? "count" : "capacity"}`}
          label={`${isZone ? "People in" : "Seats at"} ${region.name}`}
        >
          {patches > 1 && (
            <button
              class="link-button"
              title="Make each separate patch its own"
              onClick={() => {
                dim();
                void edit({ kind: "split", entry });
              }}
            >
              <Ungroup size={13} /> Split in {patches}
            </button>
          )}
        </Field>
      )}
    </li>
  );
}
