import type { LucideIcon } from "lucide-preact";
import type { JSX } from "preact";

interface Props {
  icon: LucideIcon;
  label: string;
  disabled?: boolean;
  onClick: () => void;
}

/** A small button that acts on one row of a list. */
export function IconButton({ icon: Icon, label, ...button }: Props): JSX.Element {
  return (
    <button class="icon-button" aria-label={label} title={label} {...button}>
      <Icon size={15} />
    </button>
  );
}
