/** The controls that float over the plan. */

import {
  Box,
  Flame,
  Layers,
  Maximize,
  Minus,
  Plus,
  RotateCcwSquare,
  SeparatorVertical,
  Spline,
  SquareDashed,
} from "lucide-preact";
import type { JSX } from "preact";

import { armed } from "../state/analysis/measuring";
import { COMMANDS, keyName } from "../state/commands";
import { viewOpen } from "../state/layout";
import { description } from "../state/scenario";
import { isPlanShown, sceneMode } from "../state/view/scene";
import { CommandButton, dropFocus } from "../widgets/CommandButton";
import { Select, type SelectProps } from "../widgets/Select";
import { FloorSelect } from "../widgets/FloorSelect";
import {
  applies,
  colouring,
  COLOURINGS,
  appearance,
  type Meaning,
  overlay,
  overlayExit,
  OVERLAYS,
  trails,
} from "../state/view/appearance";

export function AppearanceControls(): JSX.Element {
  return (
    <div class="appearance-controls">
      <button
        class="button plain floating"
        aria-expanded={viewOpen.value}
        title="Colours, overlays, trails and measuring"
        onMouseDown={dropFocus}
        onClick={() => (viewOpen.value = !viewOpen.value)}
      >
        <Layers size={16} /> View
      </button>
      <button
        class="button plain floating"
        aria-pressed={sceneMode.value !== null}
        title={`The building in three dimensions (${keyName(COMMANDS.scene)})`}
        onMouseDown={dropFocus}
        onClick={COMMANDS.scene.run}
      >
        <Box size={16} /> 3D
      </button>
      <FloorSelect />
      {viewOpen.value && <AppearanceOptions />}
    </div>
  );
}

function AppearanceOptions(): JSX.Element {
  const shown = appearance.value;
  const exits = description.value?.scenario.exits ?? [];
  return (
    <>
      <Choice
        label="Colour"
        options={offered(COLOURINGS)}
        chosen={shown.colouring}
        choose={(key) => (colouring.value = key)}
      />
      <Choice
        label="Overlay"
        options={offered(OVERLAYS)}
        chosen={shown.overlay}
        choose={(key) => (overlay.value = key)}
      />
      {OVERLAYS[shown.overlay].isAboutAnExit && (
        <Choice
          label="Exit"
          options={exits.map(({ name }, position) => [position, name])}
          chosen={shown.exit}
          choose={(exit) => (overlayExit.value = exit)}
        />
      )}
      {isPlanShown.value && (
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
          <CommandButton
            command={COMMANDS.danger}
            icon={Flame}
            pressed={armed.value === "danger"}
          />
        </div>
      )}
    </>
  );
}

function offered<Key extends string>(meanings: Record<Key, Meaning>): [Key, string][] {
  return (Object.keys(meanings) as Key[])
    .filter((key) => applies(meanings[key]))
    .map((key) => [key, meanings[key].name]);
}

function Choice<Key extends string | number>({
  label,
  ...select
}: { label: string } & SelectProps<Key>): JSX.Element {
  return (
    <label class="floating">
      <span>{label}</span>
      <Select name={label} {...select} />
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
