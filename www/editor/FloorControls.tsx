/** Naming, adding and removing floors. */

import { Copy, ImagePlus, Trash2 } from "lucide-preact";
import type { JSX } from "preact";
import type { Description } from "../generated/types";
import { chosenFloor, floorCount, shownFloor } from "../state/view/floors";
import { addFloor, edit } from "../state/scenario";
import { ElevationField } from "../widgets/ElevationField";
import { NameField } from "../widgets/NameField";

const showTop = () => void (chosenFloor.value = floorCount.value - 1);

function pickPicture(): void {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.onchange = () => void (input.files?.[0] && addFloor(input.files[0]).then(showTop));
  input.click();
}

export function FloorControls({ open }: { open: Description }): JSX.Element {
  const floor = shownFloor.value ?? 0;
  const name = open.scenario.floors[floor]?.name ?? "";
  return (
    <>
      {open.floors.length > 1 && (
        <div class="row">
          <NameField name={`floors.${floor}.name`} value={name} label="Name of this floor" />
          <button
            class="icon-button"
            aria-label={`Remove ${name}`}
            onClick={() => void edit(floor, { kind: "remove-floor" })}
          >
            <Trash2 size={14} />
          </button>
        </div>
      )}
      {open.floors.length > 1 && <ElevationField key={floor} floor={floor} lead="Elevation" />}
      <div class="row wrap">
        <button
          class="link-button"
          onClick={() => void edit(floor, { kind: "copy-floor" }).then(showTop)}
        >
          <Copy size={14} /> Add a floor like this
        </button>
        <button class="link-button" onClick={pickPicture}>
          <ImagePlus size={14} /> Add from a picture
        </button>
      </div>
    </>
  );
}
