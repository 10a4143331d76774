/** One setting, built from its declaration in the engine. */

import { Undo2 } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { parameters, presetValues, report, set, values } from "../state/scenario";
import { scaled, shownUnit } from "../state/units";
import { fromField, inSeconds, toField } from "../state/quantity";
import { TextField } from "./TextField";

/** These describe the place, so their default is nothing to go back to. */
const WITHOUT_RESET =
  /^(metres_per_pixel|seed|spawns\.\*\.(count|rate)|exits\.\*\.capacity|target_time|(events|signals)\..*|profiles\..*)$/;

export const RESPONSE_FORMS =
  "Type 60, or 30 to 90, or 60 ± 15, or imo-day or imo-night. In a lognormal, such as log 30 to 90, 98% lie between the two.";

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
  const parameter = parameters.value.find(({ key }) => key === name.replace(/\.\d+\./, ".*."));
  if (!parameter || !values.value.has(name)) return null;
  const [unit, factor] = shownUnit(parameter.unit);
  const isTime = parameter.unit === "s";
  const saved = toField(values.value.get(name));
  const usual = toField(presetValues.value.get(name) ?? parameter.default);
  const reset = saved !== usual && !WITHOUT_RESET.test(parameter.key) && (
    <button
      class="icon-button reset"
      aria-label="Reset"
      title={`Reset to ${parameter.switch ? (usual === "1" ? "on" : "off") : scaled(usual, factor) || blank}`}
      onClick={() =>
        void set(
          name,
          parameter.switch ? String(usual === "1") : fromField(usual, parameter.whole),
        ).then(report)
      }
    >
      <Undo2 size={13} />
    </button>
  );
  if (parameter.switch) {
    return (
      <div class="field" title={parameter.help}>
        <label for={id}>{parameter.label}</label>
        {reset}
        <input
          id={id}
          type="checkbox"
          aria-label={label}
          aria-describedby={`${id}-note`}
          checked={saved === "1"}
          onChange={(event) => void set(name, String(event.currentTarget.checked)).then(report)}
        />
        <small id={`${id}-note`} class="help">
          {parameter.help}
        </small>
      </div>
    );
  }
  return (
    <TextField
      lead={lead ?? parameter.label}
      label={label}
      unit={unit}
      saved={scaled(saved, factor)}
      isNumber={!parameter.varies && parameter.min >= 0 && name !== "target_time"}
      help={
        parameter.varies
          ? `${parameter.help} ${name.endsWith("response") ? RESPONSE_FORMS : "Type 2, or 1 to 3, or 2 ± 0.5."}`
          : parameter.help
      }
      blank={parameter.optional ? blank : undefined}
      save={(typed, insist) =>
        set(
          name,
          scaled(fromField(isTime ? inSeconds(typed) : typed, parameter.whole), 1 / factor),
          insist,
        )
      }
    >
      {children}
      {reset}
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
