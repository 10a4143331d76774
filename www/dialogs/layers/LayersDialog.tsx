/** What to take from a file: its page, its region, and the role of each layer. */

import "../../styles/layers.css";

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import type { Box, Role } from "../../engine/importWorker";
import { choose, pendingChoices } from "../../state/importing/importing";
import { importWork, shownSheet } from "../../state/importing/kept";
import { closeDialog } from "../../state/layout";
import { work } from "../../state/notices";
import { Dialog } from "../../widgets/Dialog";
import { Progress } from "../../widgets/Progress";
import { Select } from "../../widgets/Select";
import { LayerList } from "./LayerList";
import { RegionFields } from "./RegionFields";
import { SheetView } from "./SheetView";

const chooseRegion = (region: Box | null) => void choose({ region });
// Another page has other things in other places.
const choosePage = (page: number) => void choose({ page, region: null, layers: {} });

function close(): void {
  closeDialog();
  // An import renews the review, and with it the button that had the focus.
  document.getElementById("change-layers")?.focus();
}

export function LayersDialog(): JSX.Element | null {
  const [pointed, picked] = [useSignal<string | null>(null), useSignal<string | null>(null)];
  const isTyping = useSignal(false);
  const sheet = shownSheet.value;
  if (!sheet?.overview) return null;
  const { overview, refusal } = sheet;
  const choices = pendingChoices.value ?? sheet.choices;
  const roles = new Map(Object.entries(choices.layers ?? {}));
  const layers = overview.layers.map((own) => ({ ...own, role: roles.get(own.name) ?? own.role }));
  const hasLayers = layers.some(({ shapes }) => shapes > 0);
  const [region, busy] = [choices.region ?? null, importWork.value ?? work.value];
  const chooseRole = (name: string, role: Role) =>
    void choose({ layers: { ...choices.layers, [name]: role } });
  return (
    <Dialog title="Layers and region" onClose={close}>
      <div class={hasLayers ? "layers" : "layers none"}>
        <div class="sheet">
          {overview.width > 0 ? (
            <SheetView {...{ overview, layers, region, pointed, picked, chooseRegion }} />
          ) : (
            <small>Nothing is drawn here.</small>
          )}
          {busy && <Progress {...busy} />}
        </div>
        {hasLayers && <LayerList {...{ layers, pointed, picked, chooseRole }} />}
      </div>
      {refusal && !busy && (
        <p class="refusal" role="alert">
          {refusal}
        </p>
      )}
      {isTyping.value && (
        <RegionFields
          box={region ?? overview.taken ?? overview.bounds}
          chooseRegion={chooseRegion}
        />
      )}
      <footer class="row wrap">
        {overview.pages > 1 && (
          <Select
            name="Page"
            options={Array.from({ length: overview.pages }, (_, at): [number, string] => [
              at + 1,
              `Page ${at + 1} of ${overview.pages}`,
            ])}
            chosen={choices.page ?? overview.page}
            choose={choosePage}
          />
        )}
        <small>
          {hasLayers && "Click a line to find its layer. "}Drag a rectangle to import only that
          part, or{" "}
          <button
            class="link-button"
            aria-expanded={isTyping.value}
            onClick={() => (isTyping.value = !isTyping.value)}
          >
            type its sides
          </button>
          .
        </small>
        {/* It is never disabled, which would drop the focus. */}
        <button class="button" aria-disabled={!region} onClick={() => region && chooseRegion(null)}>
          Clear the region
        </button>
        <button
          class="button primary"
          onClick={(event) => event.currentTarget.closest("dialog")?.close()}
        >
          Done
        </button>
      </footer>
    </Dialog>
  );
}
