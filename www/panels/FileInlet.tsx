/** Opens files that are dropped anywhere on the page. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import { openFiles } from "../state/scenario";

export function DropTarget(): JSX.Element | null {
  // Enter and leave fire for every element passed over, so they are counted.
  const depth = useSignal(0);
  useEffect(() => {
    const listeners = new AbortController();
    const on = (
      type: "dragenter" | "dragleave" | "dragover" | "drop",
      act?: (files: File[]) => void,
    ) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        act?.([...event.dataTransfer.files]);
      };
      addEventListener(type, listener, { signal: listeners.signal });
    };
    on("dragenter", () => (depth.value += 1));
    on("dragleave", () => (depth.value = Math.max(depth.value - 1, 0)));
    on("dragover");
    on("drop", (files) => {
      depth.value = 0;
      void openFiles(files);
    });
    return () => listeners.abort();
  }, []);
  if (depth.value === 0) return null;
  return (
    <div class="drop-target">
      <b>Drop a plan to open it</b>
      An image, alone or with its .toml or .conf. It stays on this machine.
    </div>
  );
}
