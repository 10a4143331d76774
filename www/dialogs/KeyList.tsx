import type { JSX } from "preact";

import { type Command, COMMANDS, keyName, TOOL_COMMANDS } from "../state/commands";
import { closeDialog } from "../state/layout";
import { Dialog } from "../widgets/Dialog";

export function KeyList(): JSX.Element {
  return (
    <Dialog title="Keyboard shortcuts" onClose={closeDialog}>
      <Keys commands={Object.values(COMMANDS)} />
      <h3>In the editor</h3>
      <Keys commands={TOOL_COMMANDS} />
    </Dialog>
  );
}

function Keys({ commands }: { commands: Command[] }): JSX.Element {
  return (
    <dl class="key-list">
      {commands.map((command) => (
        <div key={command.label}>
          <dt>{command.label}</dt>
          <dd>
            <kbd>{keyName(command)}</kbd>
          </dd>
        </div>
      ))}
    </dl>
  );
}
