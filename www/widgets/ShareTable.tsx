/** A table of shares by name, such as a zone's mix of profiles. */

import type { JSX } from "preact";
import { set } from "../state/scenario";
import { fromField, toField } from "../state/quantity";
import { TextField } from "./TextField";

interface Props {
  /** The table's dotted key. */
  name: string;
  shares: Partial<Record<string, number>> | null | undefined;
  rows: string[];
  label: (row: string) => string;
  help: string;
  blank: string;
}

export function ShareTable({ name, shares, rows, label, help, blank }: Props): JSX.Element {
  const known = new Map(Object.entries(shares ?? {}));
  // A name may hold any character, so the whole table is written.
  const save = (row: string, typed: string) => {
    const entries = [...new Map<string, unknown>(known).set(row, fromField(typed, false))].filter(
      ([, share]) => share !== "",
    );
    return set(
      name,
      `{ ${entries.map(([key, share]) => `${JSON.stringify(key)} = ${String(share)}`).join(", ")} }`,
    );
  };
  return (
    <>
      {rows.map((row) => (
        <TextField
          key={row}
          lead={row}
          label={label(row)}
          help={help}
          blank={blank}
          saved={toField(known.get(row))}
          save={(typed) => save(row, typed)}
        />
      ))}
    </>
  );
}
