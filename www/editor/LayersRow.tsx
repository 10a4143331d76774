/** The review's way to the layers, the page and the region of an imported file. */

import type { JSX } from "preact";

import { counted } from "../format";
import type { Description } from "../generated/types";
import { kept, showLayers } from "../state/importing/kept";

/** The formats that are drawn on a sheet. */
const DRAWN = /\.(dwg|dxf|pdf|svg)$/i;

export function LayersRow({ open }: { open: Description }): JSX.Element | null {
  const [overview, names] = [kept.value?.overview, open.scenario.source?.files ?? []];
  if (kept.value ? !overview : !names.some((name) => DRAWN.test(name))) return null;
  const layers = overview?.layers.filter(({ shapes }) => shapes > 0) ?? [];
  const walls = layers.filter(({ role }) => role === "wall");
  const found = [
    layers.length > 0 && `${walls.length} of ${layers.length} for walls`,
    overview && overview.pages > 1 && `page ${overview.page} of ${overview.pages}`,
    kept.value?.choices.region && "a region",
  ];
  return (
    <li class="plain">
      <div class="row">
        <h3>
          Layers <small>{found.filter(Boolean).join(", ")}</small>
        </h3>
        {overview && (
          <button id="change-layers" class="button" aria-label="Change layers" onClick={showLayers}>
            Change
          </button>
        )}
      </div>
      <p>
        {!overview
          ? `To change them, drop ${names.length > 1 ? `the ${counted(names.length, "file")}` : names.join()} here again. Your changes are kept.`
          : layers.length > 0
            ? "Correct a layer's role, or take a part of the sheet."
            : "A scan has none, but you can take a part of the sheet."}
      </p>
    </li>
  );
}
