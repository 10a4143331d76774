import type { JSX } from "preact";

import { report, set } from "../state/scenario";

/** A name that is edited where it stands. `name` is its dotted key. */
export function NameField({
  name,
  value,
  label,
}: {
  name: string;
  value: string;
  label: string;
}): JSX.Element {
  const rename = async (input: HTMLInputElement) => {
    const refusal = await set(name, JSON.stringify(input.value.trim()));
    if (refusal) input.value = value;
    report(refusal);
  };
  return (
    <input
      key={value}
      class="name-field"
      aria-label={label}
      defaultValue={value}
      maxLength={200}
      onChange={(event) => void rename(event.currentTarget)}
    />
  );
}
