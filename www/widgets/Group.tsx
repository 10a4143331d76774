import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";

import type { Topic } from "../state/manual";
import { HelpLink } from "./HelpLink";

interface GroupProps {
  title: string;
  note?: string;
  /** What it holds, in a line under the title while it is folded. */
  gist?: string;
  /** Its page of the manual, which is linked while it is unfolded. */
  help?: Topic;
  closed?: boolean;
  /** Whether its contents are made only once it is opened, as suits one of hundreds. */
  lazy?: boolean;
  children: ComponentChildren;
}

/** A part of a panel that folds away. */
export function Group({
  title,
  note,
  gist,
  help,
  closed,
  lazy,
  children,
}: GroupProps): JSX.Element {
  const wasOpened = useSignal(!closed);
  return (
    <details open={!closed} onToggle={() => (wasOpened.value = true)}>
      <summary>
        {title} <small>{note}</small>
        {gist && <span class="gist">{gist}</span>}
      </summary>
      {help && <HelpLink topic={help} />}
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
