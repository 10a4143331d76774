import type { JSX } from "preact";

import type { Spawn, Use } from "../generated/types";
import { description } from "../state/scenario";
import { startInWords } from "../state/starting";
import { Select } from "./Select";

interface Props {
  lead: string;
  /** Names the choice for a screen reader, where `lead` does not. */
  name?: string;
  chosen: Use | null | undefined;
  /** The zones that it is about, whose pre-movement time may no longer be that of the use. */
  zones: Spawn[];
  /** What stands for no use. It is offered only while there is none, unless `clear` is given. */
  blank: string;
  choose: (use: Use) => void;
  clear?: () => void;
}

/** The choice of a room's use, with the figures that follow from it and their sources. */
export function UseSelect({ lead, name, chosen, zones, blank, choose, clear }: Props): JSX.Element {
  const { uses = [], scenario } = description.value ?? {};
  const note = uses.find(({ key }) => key === chosen);
  const options = uses.map(({ key, label }): [Use | "", string] => [key, label]);
  return (
    <div class="use">
      <label class="field model">
        <span>{lead}</span>
        <Select
          name={name ?? lead}
          options={note && !clear ? options : [["", blank], ...options]}
          chosen={chosen ?? ""}
          choose={(use) => (use === "" ? clear?.() : choose(use))}
        />
      </label>
      {note?.sources && scenario && (
        <details class="aside">
          <summary>
            {`${note.figures.replace(/; .*/, "")};\n${startInWords(zones, scenario)}`}.{" "}
            <u>Sources</u>
          </summary>
          <p>
            The use itself gives {note.figures}. {note.sources}
          </p>
        </details>
      )}
    </div>
  );
}
