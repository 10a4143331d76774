/** One setting, built from its declaration in the engine. */

import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";

import type { Refusal } from "../generated/types";
import { parameters, report, set, values } from "../state/scenario";
import { scaled, shownUnit } from "../units";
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
  /** Makes it an optional value of the same kind that is kept under another key. */
  standIn?: { value: number | null; setting: (typed: string) => [key: string, value: string] };
  children?: ComponentChildren;
}

export function Field({
  name,
  lead,
  label,
  blank = "no limit",
  standIn,
  children,
}: Props): JSX.Element | null {
  const id = useId();
  const draft = useSignal<string | null>(null);
  const refusal = useSignal<Refusal | null>(null);
  const parameter = parameters.value.find(({ key }) => key === name.replace(/\.\d+\./, ".*."));
  if (!parameter || !values.value.has(name)) return null;

  const [unit, factor] = shownUnit(parameter.unit);
  const saved = scaled(toField(standIn ? standIn.value : values.value.get(name)), factor);
  const discard = () => (draft.value = refusal.value = null);
  const commit = async (insist = false) => {
    const typed = draft.value;
    if (typed === null) return;
    const written = scaled(fromField(typed, parameter.whole), 1 / factor);
    const [key, value] = standIn?.setting(written) ?? [name, written];
    refusal.value = typed === saved ? null : await set(key, value, insist);
    if (!refusal.value && draft.value === typed) draft.value = null;
  };
  const help = parameter.varies
    ? `${parameter.help} Type 2, or 1 to 3, or 2 ± 0.5.`
    : parameter.help;

  if (parameter.switch) {
    return (
      <label class="field" title={help}>
        <span>{parameter.label}</span>
        <input
          type="checkbox"
          checked={saved === "1"}
          onChange={(event) => void set(name, String(event.currentTarget.checked)).then(report)}
        />
      </label>
    );
  }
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
          placeholder={parameter.optional || standIn ? blank : undefined}
          value={draft.value ?? saved}
          onInput={(event) => (draft.value = event.currentTarget.value)}
          onChange={() => void commit()}
          onKeyDown={(event) => event.key === "Escape" && discard()}
        />
        {unit && <small>{unit}</small>}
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

export function FieldsUnder({ prefix }: { prefix: string }): JSX.Element {
  const keys = [...values.value.keys()].filter((key) => key.startsWith(prefix));
  return (
    <>
      {keys.map((key) => (
        <Field key={key} name={key} />
      ))}
    </>
  );
}
