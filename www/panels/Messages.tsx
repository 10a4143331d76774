/** Notices and progress, over whatever is showing. */

import { CircleAlert, Info, X } from "lucide-preact";
import type { JSX } from "preact";

import { importWork } from "../state/importing/kept";
import { dialog } from "../state/layout";
import { notice, work } from "../state/notices";
import { Progress } from "../widgets/Progress";

export function Messages(): JSX.Element {
  const [shown, busy] = [notice.value, importWork.value ?? work.value];
  const dismiss = () => (notice.value = null);
  return (
    <div class="messages">
      {shown && (
        <div
          class={`notice floating ${shown.tone}`}
          role={shown.tone === "error" ? "alert" : "status"}
        >
          {shown.tone === "error" ? <CircleAlert size={20} /> : <Info size={20} />}
          <div>
            <b>{shown.title}</b>
            <p>{shown.message}</p>
            {shown.action && (
              <button
                class="button"
                onClick={() => {
                  dismiss();
                  shown.action?.run();
                }}
              >
                {shown.action.label}
              </button>
            )}
          </div>
          <button class="icon-button" aria-label="Dismiss" onClick={dismiss}>
            <X size={16} />
          </button>
        </div>
      )}
      {/* That dialog covers this, and shows the progress itself. */}
      {busy && dialog.value !== "layers" && <Progress {...busy} />}
    </div>
  );
}
