import type { JSX } from "preact";

export interface SelectProps<Key> {
  /** Each with its name. */
  options: [Key, string][];
  chosen: Key;
  choose: (key: Key) => void;
  /** For a screen reader, where no label element holds it. */
  name?: string;
}

export function Select<Key extends string | number>({
  options,
  chosen,
  choose,
  name,
}: SelectProps<Key>): JSX.Element {
  return (
    <select
      aria-label={name}
      value={chosen}
      onChange={(event) => choose(options[event.currentTarget.selectedIndex]?.[0] ?? chosen)}
    >
      {options.map(([key, text]) => (
        <option key={key} value={key}>
          {text}
        </option>
      ))}
    </select>
  );
}
