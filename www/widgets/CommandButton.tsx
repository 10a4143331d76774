import type { LucideIcon } from "lucide-preact";
import type { JSX } from "preact";

import { type Command, keyName } from "../state/commands";

interface Props {
  command: Command;
  icon: LucideIcon;
  label?: string;
  primary?: boolean;
  disabled?: boolean;
  pressed?: boolean;
}

/** An icon that runs a command, and tells its key. */
export function CommandButton({
  command,
  icon: Icon,
  label = command.label,
  primary,
  disabled,
  pressed,
}: Props): JSX.Element {
  return (
    <button
      class={primary ? "icon-button primary" : "icon-button"}
      aria-label={label}
      title={`${label} (${keyName(command)})`}
      disabled={disabled}
      aria-pressed={pressed}
      onMouseDown={dropFocus}
      onClick={command.run}
    >
      <Icon size={18} />
    </button>
  );
}

/** Keeps a click from taking the focus, so that Space goes on meaning play or pause. */
export function dropFocus(event: MouseEvent): void {
  event.preventDefault();
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
}
