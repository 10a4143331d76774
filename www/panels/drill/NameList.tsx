/** Some of a plan's areas, zones, exits or stairs, picked from a list. */

import { X } from "lucide-preact";
import type { JSX } from "preact";

import { Select } from "../../widgets/Select";

interface Props {
  /** Names the list for a screen reader. */
  label: string;
  names: string[];
  offered: { name: string }[];
  /** What no name means. */
  blank: string;
  /** Invites a further name. */
  more: string;
  save: (names: string[]) => void;
}

export function NameList({ label, names, offered, blank, more, save }: Props): JSX.Element {
  const others = [...new Set(offered.map(({ name }) => name))].filter(
    (name) => !names.includes(name),
  );
  return (
    <div class="name-list">
      {names.map((name) => (
        <button
          key={name}
          class="chip"
          aria-label={`Take ${name} out of ${label}`}
          onClick={() => save(names.filter((other) => other !== name))}
        >
          <span class="name">{name}</span> <X size={12} />
        </button>
      ))}
      {(others.length > 0 || names.length === 0) && (
        <Select
          name={`Choose for ${label}`}
          options={[names.length > 0 ? more : blank, ...others].map((text, at) => [at, text])}
          chosen={0}
          choose={(at) => at > 0 && save([...names, ...others.slice(at - 1, at)])}
        />
      )}
    </div>
  );
}
