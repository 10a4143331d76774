/** One setting, built from its declaration in the engine. */

import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";

import type { Refusal } from "../generated/types";
import { parameters, set, values } from "../state/scenario";
import { fromField, toField } from "./quantity";

interface Props {
  /** The dotted key. */
  name: string;
  /** Stands before the input in place of the parameter's own label. */
  lead?: ComponentChildren;
  /** Names the input for a screen reader, where `lead` does not. */
  label?: string;
  /** What an empty field means. */
  blank?: string;
  children?: ComponentChildren;
}

export function Field({
  name,
  lead,
  label,
  blank = "no limit",
  children,
}: Props): JSX.Element | null {
  const id = useId();
  const draft = useSignal<string | null>(null);
  const refusal = useSignal<Refusal | null>(null);
  const parameter = parameters.value.find(({ key }) => key === name.replace(/\.\d+\./, ".*."));
  if (!parameter) return null;

  const saved = toField(values.value.get(name));
  const discard = () => (draft.value = refusal.value = null);
  const commit = async (insist = false) => {
    const typed = draft.value;
    if (typed === null) return;
    refusal.value =
      typed === saved ? null : await set(name, fromField(typed, parameter.whole), insist);
    if (!refusal.value && draft.value === typed) draft.value = null;
  };
  const help = parameter.varies
    ? `${parameter.help} Type 2, or 1 to 3, or 2 ± 0.5.`
    : parameter.help;

  return (
    <div class="field">
      {lead ?? (
        <label for={id} title={help}>
          {parameter.label}
        </label>
      )}
      {children}
      <span class="input">
        <input
          id={id}
          aria-label={label}
          aria-invalid={refusal.value !== null}
          aria-describedby={`${id}-note`}
          title={help}
          autocomplete="off"
          inputMode={parameter.varies ? "text" : "decimal"}
          placeholder={parameter.optional ? blank : undefined}
          value={draft.value ?? saved}
          onInput={(event) => (draft.value = event.currentTarget.value)}
          onChange={() => void commit()}
          onKeyDown={(event) => event.key === "Escape" && discard()}
        />
        {parameter.unit && <small>{parameter.unit}</small>}
      </span>
      {refusal.value ? (
        <p id={`${id}-note`} class="refusal" role="alert">
          {refusal.value.message} <button onClick={discard}>Keep {saved || blank}</button>
          {refusal.value.can_insist && (
            <button onClick={() => void commit(true)}>Use it anyway</button>
          )}
        </p>
      ) : (
        <p id={`${id}-note`} hidden>
          {help}
        </p>
      )}
    </div>
  );
}
