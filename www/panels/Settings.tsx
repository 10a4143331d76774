/** The form for the open scenario. A change starts the run again. */

import { Dices } from "lucide-preact";
import type { JSX } from "preact";

import type { Description } from "../generated/types";
import { hasFire } from "../state/fire";
import { otherWarnings } from "../state/guesses";
import { toggleSettings } from "../state/layout";
import { set } from "../state/scenario";
import { exitColour } from "../theme";
import { sides } from "../state/units";
import { lazily } from "../widgets/lazily";
import { NameField } from "../widgets/NameField";
import { Group, SidePanel } from "../widgets/SidePanel";
import { Warning } from "../widgets/Warning";
import { Building, LostSide } from "./Building";
import { Field, FieldsUnder } from "../widgets/Field";
import { Models } from "./Models";
import { Panic } from "./Panic";
import { Zones } from "./Zones";

const Journeys = lazily("The journeys", async () => (await import("./drill/Journeys")).Journeys);
const Fire = lazily("The fire's settings", async () => (await import("./fire/Fire")).Fire);
const Ship = lazily("The ship's settings", async () => (await import("./drill/Ship")).Ship);

/** Warnings that appear must not hide the field that caused them. */
function uncoverFocus(warnings: HTMLElement | null): void {
  warnings?.parentElement?.querySelector(":focus")?.scrollIntoView({ block: "nearest" });
}

export function Settings({ open }: { open: Description }): JSX.Element {
  const { exits } = open.scenario;
  return (
    <SidePanel title="Settings" onClose={toggleSettings}>
      <Group title="Plan" note={sides(open.floor_size)}>
        <label class="field">
          <span>Title</span>
          <NameField name="name" value={open.scenario.name} label="Title" />
        </label>
        <Field name="metres_per_pixel" />
        <Field name="target_time" blank="such as 4:00" />
      </Group>
      <Zones open={open} />
      <Group title="Journeys, crew and signals" closed lazy>
        <Journeys open={open} />
      </Group>
      <Group title="Exits and their seats" note={exits.length === 0 ? "none" : undefined}>
        {exits.length > 1 && <LostSide scenario={open.scenario} />}
        {exits.map(({ name }, position) => (
          <Field
            key={position}
            name={`exits.${position}.capacity`}
            label={`Seats at ${name}`}
            lead={
              <>
                <i class="swatch" style={{ background: exitColour(position) }} />
                {name}
              </>
            }
          />
        ))}
      </Group>
      <Group title="Behaviour">
        <FieldsUnder prefix="people." />
        <Field name="choice.news_speed" blank="at once" />
      </Group>
      <Models scenario={open.scenario} />
      <Building open={open} />
      <Group title="Ship" note="heel, IMO's cases" closed lazy>
        <Ship open={open} />
      </Group>
      <Group title="Fire and smoke" closed={!hasFire(open.scenario)} lazy>
        <Fire open={open} />
      </Group>
      <Panic scenario={open.scenario} />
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
        <Field name="stop_after" blank="everyone" />
      </Group>
      {otherWarnings.value.length > 0 && (
        <div class="pinned-warnings" role="status" tabIndex={0} ref={uncoverFocus}>
          {otherWarnings.value.map((warning) => (
            <Warning key={warning}>{warning}</Warning>
          ))}
        </div>
      )}
    </SidePanel>
  );
}
