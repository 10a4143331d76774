/** What an area is for, and how many it takes. */

import type { JSX } from "preact";

import { count } from "../format";
import type { Description } from "../generated/types";
import { Field } from "../widgets/Field";

export function AreaFields({
  open,
  position,
}: {
  open: Description;
  position: number;
}): JSX.Element {
  const [area, key] = [open.scenario.areas[position], `areas.${position}`];
  const takes = area?.capacity == null && open.area_capacities[position];
  return (
    <>
      {!area?.refuge && <Field name={`${key}.station`} />}
      <Field name={`${key}.refuge`} />
      <Field
        name={`${key}.capacity`}
        label={`Capacity of ${area?.name ?? ""}`}
        blank={takes ? `${count(takes)}, by its floor` : "by its floor"}
      />
    </>
  );
}
