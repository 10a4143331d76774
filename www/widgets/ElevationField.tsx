import type { JSX } from "preact";

import { measure } from "../format";
import { fromField, toField } from "../state/quantity";
import { description, set } from "../state/scenario";
import { TextField } from "./TextField";

/** A floor's height. Left empty, it shows the height that the engine takes. */
export function ElevationField({ floor, lead }: { floor: number; lead: string }): JSX.Element {
  const { name = "", elevation } = description.value?.scenario.floors[floor] ?? {};
  return (
    <TextField
      lead={lead}
      label={`Elevation of ${name}`}
      help="The floor's height, which gives stairs and lifts their rise. Empty means 3 m above the floor before."
      unit="m"
      saved={toField(elevation)}
      blank={`${measure(description.value?.elevations[floor] ?? 0)} m`}
      // A phone's keys for numbers have no minus, which a basement needs.
      isNumber={false}
      save={(typed, insist) => set(`floors.${floor}.elevation`, fromField(typed, false), insist)}
    />
  );
}
