/** A value that is typed, and refused beside its field if the engine will not have it. */

import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import type { Refusal } from "../generated/types";

interface Props {
  /** Stands before the input. */
  lead: ComponentChildren;
  /** Names the input for a screen reader, where `lead` does not. */
  label?: string;
  help: string;
  unit?: string;
  saved: string;
  /** What an empty field means, where it may be empty. */
  blank?: string;
  isNumber?: boolean;
  save: (typed: string, insist: boolean) => Promise<Refusal | null>;
  children?: ComponentChildren;
}

export function TextField({
  lead,
  label,
  help,
  unit,
  saved,
  blank,
  isNumber = true,
  save,
  children,
}: Props): JSX.Element {
  const id = useId();
  const draft = useSignal<string | null>(null);
  const refusal = useSignal<Refusal | null>(null);
  const discard = () => (draft.value = refusal.value = null);
  const commit = async (insist = false) => {
    const typed = draft.value;
    if (typed === null) return;
    refusal.value = typed === saved ? null : await save(typed, insist);
    if (!refusal.value && draft.value === typed) draft.value = null;
  };
  return (
    <div class="field">
      <label for={id} class={label && "name"} title={help}>
        {lead}
      </label>
      {children}
      <span class={saved.startsWith("{") ? "input whole-row" : "input"}>
        <input
          id={id}
          aria-label={label}
          aria-invalid={refusal.value !== null}
          aria-describedby={`${id}-note`}
          autocomplete="off"
          inputMode={isNumber ? "decimal" : "text"}
          placeholder={blank}
          value={draft.value ?? saved}
          onInput={(event) => (draft.value = event.currentTarget.value)}
          onChange={() => void commit()}
          onKeyDown={(event) => event.key === "Escape" && discard()}
        />
        {unit && /^([-\d.]|log )/.test(draft.value ?? saved) && <small>{unit}</small>}
      </span>
      {refusal.value ? (
        <p id={`${id}-note`} class="refusal" role="alert">
          {refusal.value.message}{" "}
          <button onClick={discard}>{saved ? `Keep ${saved}` : "Leave it empty"}</button>
          {refusal.value.can_insist && (
            <button onClick={() => void commit(true)}>Use it anyway</button>
          )}
        </p>
      ) : (
        <small id={`${id}-note`} class="help">
          {help}
        </small>
      )}
    </div>
  );
}
