import { useSignal } from "@preact/signals";
import { X } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";

interface PanelProps {
  title: string;
  onClose: () => void;
  /** Stands in the header, beside the title. */
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function SidePanel({ title, onClose, action, children }: PanelProps): JSX.Element {
  return (
    <aside class="side-panel" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {action}
        <button class="icon-button" aria-label="Close the panel" onClick={onClose}>
          <X size={18} />
        </button>
      </header>
      {children}
    </aside>
  );
}

interface GroupProps {
  title: string;
  note?: string;
  /** What it holds, in a line under the title while it is folded. */
  gist?: string;
  closed?: boolean;
  /** Whether its contents are made only once it is opened, as suits one of hundreds. */
  lazy?: boolean;
  children: ComponentChildren;
}

/** A part of a panel that folds away. */
export function Group({ title, note, gist, closed, lazy, children }: GroupProps): JSX.Element {
  const wasOpened = useSignal(!closed);
  return (
    <details open={!closed} onToggle={() => (wasOpened.value = true)}>
      <summary>
        {title} <small>{note}</small>
        {gist && <span class="gist">{gist}</span>}
      </summary>
      {(!lazy || wasOpened.value) && children}
    </details>
  );
}

const MOST_UNFOLDED = 12;

/** The rows of a list, which fold away if they would bury the rest of the panel. */
export function Rows({ noun, children }: { noun: string; children: JSX.Element[] }): JSX.Element {
  if (children.length <= MOST_UNFOLDED) return <>{children}</>;
  return (
    <Group title={`All ${children.length} ${noun}`} closed lazy>
      {children}
    </Group>
  );
}
