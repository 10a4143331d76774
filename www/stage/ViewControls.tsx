/** The controls that float over the plan. */

import type { Signal } from "@preact/signals";
import {
  Maximize,
  Minus,
  Plus,
  RotateCcwSquare,
  SeparatorVertical,
  Spline,
  SquareDashed,
} from "lucide-preact";
import type { JSX } from "preact";

import { armed } from "../analysis/measuring";
import { COMMANDS } from "../commands";
import { CommandButton } from "../widgets/CommandButton";
import { colouring, COLOURINGS, overlay, OVERLAYS, trails } from "./look";

export function LookControls(): JSX.Element {
  return (
    <div class="look-controls">
      <Choice label="Colour" names={COLOURINGS} chosen={colouring} />
      <Choice label="Overlay" names={OVERLAYS} chosen={overlay} />
      <div class="floating">
        <CommandButton command={COMMANDS.trails} icon={Spline} pressed={trails.value} />
        <CommandButton
          command={COMMANDS.measureLine}
          icon={SeparatorVertical}
          pressed={armed.value === "line"}
        />
        <CommandButton
          command={COMMANDS.measureArea}
          icon={SquareDashed}
          pressed={armed.value === "area"}
        />
      </div>
    </div>
  );
}

function Choice<Key extends string>({
  label,
  names,
  chosen,
}: {
  label: string;
  names: Record<Key, string>;
  chosen: Signal<Key>;
}): JSX.Element {
  return (
    <label class="floating">
      <span>{label}</span>
      <select
        value={chosen.value}
        onChange={(event) => (chosen.value = event.currentTarget.value as Key)}
      >
        {Object.entries<string>(names).map(([key, name]) => (
          <option key={key} value={key}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

export function ZoomControls(): JSX.Element {
  return (
    <div class="zoom-controls floating">
      <CommandButton command={COMMANDS.zoomOut} icon={Minus} />
      <CommandButton command={COMMANDS.zoomIn} icon={Plus} />
      <CommandButton command={COMMANDS.fit} icon={Maximize} />
      <CommandButton command={COMMANDS.turn} icon={RotateCcwSquare} />
    </div>
  );
}
