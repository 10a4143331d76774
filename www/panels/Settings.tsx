/** The form for the open scenario. A change starts the run again. */

import { Dices, TriangleAlert, X } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";

import { measure } from "../format";
import type { Description } from "../generated/types";
import { parameters, set, settingsOpen } from "../state/scenario";
import { exitColour } from "../theme";
import { Field } from "./Field";

export function Settings({ open }: { open: Description }): JSX.Element {
  const { spawns, exits } = open.scenario;
  const fieldsUnder = (prefix: string) =>
    parameters.value
      .filter(({ key }) => key.startsWith(prefix))
      .map(({ key }) => <Field key={key} name={key} />);
  return (
    <aside class="side-panel" aria-label="Settings">
      <header>
        <h2>Settings</h2>
        <button
          class="icon-button"
          aria-label="Close the settings"
          onClick={() => (settingsOpen.value = false)}
        >
          <X size={18} />
        </button>
      </header>
      {open.warnings.map((warning) => (
        <p key={warning} class="warning">
          <TriangleAlert size={15} />
          {warning}
        </p>
      ))}
      <Group title="Plan" note={`${measure(open.extent[0])} × ${measure(open.extent[1])} m`}>
        <Field name="metres_per_pixel" />
      </Group>
      <Group title="People in each zone">
        {spawns.map(({ name }, position) => (
          <Field
            key={position}
            name={`spawns.${position}.count`}
            label={`People in ${name}`}
            lead={<span class="name">{name}</span>}
          >
            <small>{measure(open.zones[position]?.area ?? 0)} m²</small>
          </Field>
        ))}
      </Group>
      <Group title="Seats at each exit">
        {exits.map(({ name }, position) => (
          <Field
            key={position}
            name={`exits.${position}.capacity`}
            label={`Seats at ${name}`}
            lead={
              <span class="name">
                <i class="swatch" style={{ background: exitColour(position) }} />
                {name}
              </span>
            }
          />
        ))}
      </Group>
      <Group title="Behaviour">
        {fieldsUnder("people.")}
        <Field name="choice.news_speed" blank="at once" />
      </Group>
      <Group title="Run">
        <Field name="seed">
          <button
            class="icon-button"
            aria-label="New seed"
            title="New seed"
            onClick={() => void set("seed", String(Math.floor(Math.random() * 1e6)))}
          >
            <Dices size={16} />
          </button>
        </Field>
        <Field name="duration" />
        <Field name="stall_time" />
      </Group>
      <Group title="Social force model" closed>
        {fieldsUnder("movement.")}
      </Group>
    </aside>
  );
}

function Group({
  title,
  note,
  closed,
  children,
}: {
  title: string;
  note?: string;
  closed?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <details open={!closed}>
      <summary>
        {title} <small>{note}</small>
      </summary>
      {children}
    </details>
  );
}
