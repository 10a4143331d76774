import type { JSX } from "preact";

import { activeCommands, keyName } from "../commands";
import { closeDialog } from "../state/layout";
import { Dialog } from "../widgets/Dialog";

export function KeyList(): JSX.Element {
  return (
    <Dialog title="Keyboard shortcuts" onClose={closeDialog}>
      <dl class="key-list">
        {activeCommands().map((command) => (
          <div key={command.label}>
            <dt>{command.label}</dt>
            <dd>
              <kbd>{keyName(command)}</kbd>
            </dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}
