/** One setting, built from its declaration in the engine. */

import { Undo2 } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { description, parameters, report, set, values } from "../state/scenario";
import { scaled, shownUnit } from "../state/units";
import { fromField, toField } from "../state/quantity";
import { TextField } from "./TextField";

/** These describe the place, so their default is nothing to go back to. */
const WITHOUT_RESET =
  /^(metres_per_pixel|seed|spawns\.\*\.(count|rate)|exits\.\*\.capacity|events\..*|profiles\..*)$/;

/** A preset has its own values for these, so the plain default would spoil it. */
const SET_BY_PRESET = /^(people\..*|movement\.dt|movement\.anticipation\.time_gap)$/;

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
  const parameter = parameters.value.find(({ key }) => key === name.replace(/\.\d+\./, ".*."));
  if (!parameter || !values.value.has(name)) return null;
  const [unit, factor] = shownUnit(parameter.unit);
  const [saved, usual] = [toField(values.value.get(name)), toField(parameter.default)];
  const hasPreset = (description.value?.scenario.preset ?? "helbing") !== "helbing";
  const canReset =
    !WITHOUT_RESET.test(parameter.key) && !(hasPreset && SET_BY_PRESET.test(parameter.key));
  if (parameter.switch) {
    return (
      <label class="field" title={parameter.help}>
        <span>{parameter.label}</span>
        <input
          type="checkbox"
          aria-label={label}
          checked={saved === "1"}
          onChange={(event) => void set(name, String(event.currentTarget.checked)).then(report)}
        />
      </label>
    );
  }
  return (
    <TextField
      lead={lead ?? parameter.label}
      label={label}
      unit={unit}
      saved={scaled(saved, factor)}
      isNumber={!parameter.varies}
      help={
        parameter.varies
          ? `${parameter.help} Type 2, or 1 to 3, or 2 ± 0.5${name.endsWith("response") ? ", or imo-day or imo-night" : ""}.`
          : parameter.help
      }
      blank={parameter.optional ? blank : undefined}
      save={(typed, insist) =>
        set(name, scaled(fromField(typed, parameter.whole), 1 / factor), insist)
      }
    >
      {children}
      {saved !== usual && canReset && (
        <button
          class="icon-button reset"
          aria-label="Reset"
          title={`Reset to ${scaled(usual, factor) || blank}`}
          onClick={() => void set(name, fromField(usual, parameter.whole)).then(report)}
        >
          <Undo2 size={13} />
        </button>
      )}
    </TextField>
  );
}

export function FieldsUnder({ prefix, blank }: { prefix: string; blank?: string }): JSX.Element {
  const keys = [...values.value.keys()].filter((key) => key.startsWith(prefix));
  return (
    <>
      {keys.map((key) => (
        <Field key={key} name={key} blank={blank} />
      ))}
    </>
  );
}
