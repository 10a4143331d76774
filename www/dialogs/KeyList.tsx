import type { JSX } from "preact";

import { type Command, COMMANDS, keyName, keysShown } from "../commands";
import { Dialog } from "../widgets/Dialog";

export function KeyList(): JSX.Element {
  return (
    <Dialog title="Keyboard shortcuts" onClose={() => (keysShown.value = false)}>
      <dl class="key-list">
        {Object.values<Command>(COMMANDS).map((command) => (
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
