/** Stands for the review's row of exits while the plan has none. */

import { DoorOpen, Square } from "lucide-preact";
import type { JSX } from "preact";

import { choosePaint, paint, tool } from "../state/editor/tools";

function drawExit(): void {
  choosePaint({ role: "exit", position: null });
  tool.value = "rectangle";
}

export function ExitRequest(): JSX.Element {
  const isDrawing = tool.value === "rectangle" && paint.value.role === "exit";
  return (
    <li class="asking">
      <h3>Where do people get out?</h3>
      <p role="status">
        {isDrawing
          ? "Drag a rectangle over the floor where they are safe."
          : tool.value === "doorway"
            ? "Click an outer wall."
            : "No exit was found, and a run needs one."}
      </p>
      <div class="row wrap">
        <button class="button primary" onClick={drawExit}>
          <Square size={14} /> Draw an exit
        </button>
        <button class="link-button" onClick={() => (tool.value = "doorway")}>
          <DoorOpen size={14} /> Cut one in an outer wall
        </button>
      </div>
    </li>
  );
}
