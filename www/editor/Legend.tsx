/** The plan's colours, each with its area and its role. Pointing at one lights it up. */

import { Ungroup } from "lucide-preact";
import type { JSX } from "preact";

import type { Description, Paint, Swatch } from "../generated/types";
import { Field } from "../widgets/Field";
import { edit } from "../state/scenario";
import { withUnit } from "../state/units";
import { NameField } from "../widgets/NameField";
import { pointing } from "../widgets/pointing";
import { AreaFields } from "../panels/AreaFields";
import { LiftFields } from "../panels/LiftFields";
import { StairFields } from "../panels/StairFields";
import { isShown } from "../state/view/floors";
import { newPaint, paintColour, regionsOf, ROLES } from "../state/editor/regions";
import { highlighted } from "../state/editor/tools";

export function Legend({ open }: { open: Description }): JSX.Element {
  return (
    <ul class="legend">
      {open.legend
        .filter(({ floor }) => isShown(floor))
        .map((swatch) => (
          <Row key={`${swatch.colour} ${swatch.entry}`} swatch={swatch} open={open} />
        ))}
    </ul>
  );
}

function Row({
  swatch: { floor, entry, colour, paint, area },
  open,
}: {
  swatch: Swatch;
  open: Description;
}): JSX.Element {
  const position = "position" in paint ? paint.position : null;
  const region = "position" in paint ? regionsOf(open, paint.role)[position ?? -1] : undefined;
  const [isZone, key, patches] = [
    paint.role === "zone",
    region?.key ?? "",
    region?.place?.patches ?? 0,
  ];
  const width = open.exit_widths[position ?? -1];
  const dim = () => (highlighted.value = null);
  const assign = (role: Paint["role"]) => {
    dim();
    void edit(floor, {
      kind: "assign",
      entry,
      paint: newPaint(role),
    });
  };
  return (
    <li {...pointing<[number, number]>(highlighted, [floor, entry])}>
      <div class="row">
        <i
          class="swatch"
          style={{
            background: paint.role === "exit" ? paintColour(paint) : colour,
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
      {(isZone || paint.role === "exit") && region && (
        <Field
          name={`${key}.${isZone ? "count" : "capacity"}`}
          label={`${isZone ? "People in" : "Seats at"} ${region.name}`}
        />
      )}
      {paint.role === "exit" && width !== undefined && (
        <small>
          Clear width on the way to it: about {withUnit(Number(width.toPrecision(2)), "m")}
        </small>
      )}
      {paint.role === "stair" && <StairFields open={open} position={position ?? 0} />}
      {paint.role === "lift" && <LiftFields open={open} position={position ?? 0} />}
      {paint.role === "area" && <AreaFields open={open} position={position ?? 0} />}
      {paint.role === "door" && <Field name={`${key}.open`} />}
      {patches > 1 && paint.role !== "lift" && paint.role !== "area" && (
        <button
          class="link-button"
          title="Make each separate patch its own"
          onClick={() => {
            dim();
            void edit(floor, { kind: "split", entry });
          }}
        >
          <Ungroup size={13} /> Split in {patches}
        </button>
      )}
    </li>
  );
}
