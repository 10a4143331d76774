/** A file, a blank sheet, an example or earlier work. */

import { useSignal } from "@preact/signals";
import { FolderOpen, Trash2 } from "lucide-preact";
import type { JSX, TargetedSubmitEvent } from "preact";
import { useEffect } from "preact/hooks";

import { pickFiles } from "../panels/FileInlet";

import { closeDialog } from "../state/layout";
import { deleteWork, flush, loadWorks, type Work, works } from "../state/library";
import { openBlank, openWork } from "../state/opening";
import { Dialog } from "../widgets/Dialog";
import { Gallery } from "./Gallery";

export function OpenDialog(): JSX.Element {
  useEffect(() => void flush().then(loadWorks), []);
  return (
    <Dialog title="Open" onClose={closeDialog}>
      <div class="pick-files">
        <button class="button primary" onClick={pickFiles}>
          <FolderOpen size={16} /> Choose files
        </button>
        <small>
          Or drop or paste them anywhere: a DWG, DXF, IFC, PDF, SVG, WKT or FDS file; a PNG, JPEG,
          GIF, BMP or WebP plan, alone or with its .toml or .conf; a room matrix; a .muster file; a
          link. Nothing leaves this machine.
        </small>
      </div>
      <BlankSheet />
      {works.value.length > 0 && (
        <section>
          <h3>Your work in this browser</h3>
          <ul class="choices">
            {works.value.map((work) => (
              <WorkRow key={work.id} work={work} />
            ))}
          </ul>
        </section>
      )}
      <Gallery />
      <small class="licences">
        Muster is built with others' work. See the licences of its{" "}
        <a href="THIRD-PARTY-LICENCES.txt" target="_blank">
          Rust libraries
        </a>{" "}
        and its{" "}
        <a href="THIRD-PARTY-LICENCES-NPM.txt" target="_blank">
          JavaScript libraries
        </a>
        .
      </small>
    </Dialog>
  );
}

function BlankSheet(): JSX.Element {
  const start = (event: TargetedSubmitEvent<HTMLFormElement>) => {
    event.preventDefault();
    const sides = new FormData(event.currentTarget);
    void openBlank(Number(sides.get("width")), Number(sides.get("height")));
  };
  const side = (name: string, metres: number) => (
    <span class="input narrow">
      <input
        name={name}
        aria-label={`Sheet ${name}`}
        type="number"
        min={2}
        max={800}
        step="any"
        defaultValue={metres}
        required
      />
      <small>m</small>
    </span>
  );
  return (
    <form class="row" onSubmit={start}>
      <h3>Blank sheet</h3>
      {side("width", 30)} × {side("height", 20)}
      <button class="button">Draw</button>
    </form>
  );
}

function WorkRow({ work }: { work: Work }): JSX.Element {
  const isDoomed = useSignal(false);
  return (
    <li>
      <button onClick={() => void openWork(work)}>
        <span class="name">{work.name}</span>
        <small>
          {new Date(work.savedAt).toLocaleString(undefined, {
            dateStyle: "medium",
            timeStyle: "short",
          })}
        </small>
      </button>
      <button
        class={isDoomed.value ? "button danger" : "icon-button"}
        aria-label={isDoomed.value ? undefined : `Delete ${work.name}`}
        onBlur={() => (isDoomed.value = false)}
        onClick={() => void (isDoomed.value ? deleteWork(work.id) : (isDoomed.value = true))}
      >
        {isDoomed.value ? "Delete for good" : <Trash2 size={15} />}
      </button>
    </li>
  );
}
