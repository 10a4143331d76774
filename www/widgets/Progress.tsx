import type { JSX } from "preact";

interface Props {
  label: string;
  share: number;
  cancel?: () => void;
}

export function Progress({ label, share, cancel }: Props): JSX.Element {
  return (
    <div class="progress floating">
      <label>
        <span class="name">{label}…</span>
        <progress value={share} />
      </label>
      {cancel && (
        <button class="button" onClick={cancel}>
          Cancel
        </button>
      )}
    </div>
  );
}
