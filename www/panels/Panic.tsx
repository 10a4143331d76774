/** The settings of danger, injury and contagion. */

import { Flame, Trash2 } from "lucide-preact";
import type { JSX } from "preact";

import { setDangers } from "../state/analysis/dangers";
import { armed } from "../state/analysis/measuring";
import type { Scenario } from "../generated/types";
import { NameField } from "../widgets/NameField";
import { Group } from "../widgets/Group";
import { FieldsUnder } from "../widgets/Field";

export function hasPanic({ dangers, injury, contagion }: Scenario): boolean {
  return dangers.length > 0 || injury.enabled || contagion.enabled;
}

export function Panic({ scenario }: { scenario: Scenario }): JSX.Element {
  const { dangers } = scenario;
  return (
    <Group title="Danger, injury and panic" closed={!hasPanic(scenario)}>
      {dangers.map(({ name }, position) => (
        <div key={position} class="danger-fields">
          <div class="row">
            <NameField name={`dangers.${position}.name`} value={name} label={`Name of ${name}`} />
            <button
              class="icon-button"
              aria-label={`Remove ${name}`}
              onClick={() => setDangers(dangers.filter((_, at) => at !== position))}
            >
              <Trash2 size={14} />
            </button>
          </div>
          <FieldsUnder prefix={`dangers.${position}.`} />
        </div>
      ))}
      <button class="link-button" onClick={() => (armed.value = "danger")}>
        <Flame size={14} /> Add a danger
      </button>
      <FieldsUnder prefix="injury." />
      <FieldsUnder prefix="contagion." />
    </Group>
  );
}
