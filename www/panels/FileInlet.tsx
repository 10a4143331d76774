/** Takes in files, by the picker or dropped or pasted anywhere on the page, and pasted links. */

import { useSignal } from "@preact/signals";
import { createRef, type JSX } from "preact";
import { useEffect } from "preact/hooks";

import { droppedFiles } from "../state/dropped";
import { openFiles, openFound, openPastedLink } from "../state/opening";

/** Pasted text with so many of the numbers of a room matrix is taken for one. */
const LEAST_CELLS = 8;

const picker = createRef<HTMLInputElement>();

export function pickFiles(): void {
  picker.current?.click();
}

function paste(event: ClipboardEvent): void {
  const files = [...(event.clipboardData?.files ?? [])];
  const text = event.clipboardData?.getData("text") ?? "";
  const isLink = /(#|%(25)*23)muster\d/.test(text);
  const isMatrix = (text.match(/(?:[-−]1|[012])(?:[.,]0+)?[\s,;]+/g) ?? []).length >= LEAST_CELLS;
  if (isMatrix && !isLink && !(event.target instanceof HTMLInputElement)) {
    event.preventDefault();
    void openFiles([new File([text], "Pasted room.txt")]);
    return;
  }
  // Text copied from an office program comes with a picture of itself.
  const isTyping = event.target instanceof HTMLInputElement && text !== "";
  if (!isLink && (isTyping || files.length === 0)) return;
  event.preventDefault();
  void (isLink ? openPastedLink(text) : openFiles(files));
}

export function FileInlet(): JSX.Element {
  // Enter and leave fire for every element passed over, so they are counted.
  const depth = useSignal(0);
  useEffect(() => {
    const listeners = new AbortController();
    const on = (
      type: "dragenter" | "dragleave" | "dragover" | "drop",
      act?: (dropped: DataTransfer) => void,
    ) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        act?.(event.dataTransfer);
      };
      addEventListener(type, listener, { signal: listeners.signal });
    };
    on("dragenter", () => (depth.value += 1));
    on("dragleave", () => (depth.value = Math.max(depth.value - 1, 0)));
    on("dragover");
    on("drop", (dropped) => {
      depth.value = 0;
      void openFound(droppedFiles(dropped));
    });
    addEventListener("paste", paste, { signal: listeners.signal });
    return () => listeners.abort();
  }, []);
  const picked = (input: HTMLInputElement) => {
    void openFiles([...(input.files ?? [])]);
    input.value = "";
  };
  return (
    <>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={(event) => picked(event.currentTarget)}
      />
      {depth.value > 0 && (
        <div class="drop-target">
          <b>Drop a plan to open it</b>
          DWG, DXF, IFC, PDF, SVG, WKT or FDS; an image, alone or with its .toml or .conf; or a
          .muster file. Loose, or in a folder or zip. A folder of FDS's results goes on the open
          plan. All stays on this machine.
        </div>
      )}
    </>
  );
}
