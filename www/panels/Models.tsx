/** The models of movement and of choice, each with the parameters that it uses. */

import type { JSX } from "preact";

import type { ChoiceModel, MovementModel, Preset, Scenario } from "../generated/types";
import { hasJourneys } from "../state/drill";
import { MANUAL } from "../state/manual";
import { report, set, values } from "../state/scenario";
import { compareModels } from "../state/study/running";
import { Select } from "../widgets/Select";
import { Group } from "../widgets/Group";
import { Field, FieldsUnder } from "../widgets/Field";
import { ShareTable } from "../widgets/ShareTable";

/** Each model's name, and what it is in one line. */
type Catalogue<Model extends string> = Record<Model, [string, string]>;

const MOVEMENTS: Catalogue<MovementModel> = {
  anticipation: [
    "Calibrated",
    "The anticipation model: walkers who keep their distance, form lanes and take turns.",
  ],
  "social-force": [
    "Social force",
    "Bodies that keep apart, push and rub (Helbing, Farkas and Vicsek).",
  ],
  potential: [
    "Potential fields",
    "Points that slide towards the exit, at the model's own speed (Zünd and Schmid).",
  ],
  swarm: ["Swarm", "Ants or people who flee, flock and collide (Speckens, after Shiwakoti)."],
  grid: [
    "Grid automaton",
    "One person a cell, with queues, detours and stumbles (Waldburger and Zehnder).",
  ],
  "look-ahead": [
    "Look-ahead",
    "Walkers who score each heading, for two-way traffic (Moser, Suter and Theiler).",
  ],
};

const PRESETS: Catalogue<Preset | "none"> = {
  measured: [
    "Measured",
    "For likely times: door flows and speeds of fit, brisk crowds in laboratories.",
  ],
  imo: [
    "IMO",
    "For ships, and as a cautious estimate anywhere: IMO's passengers, response times and door flow.",
  ],
  helbing: [
    "Helbing",
    "For comparing with papers: the published constants of the social force model.",
  ],
  none: ["None", "This scenario has its own models and people. A preset replaces both."],
};

const CHOICES: Catalogue<ChoiceModel> = {
  nearest: [
    "Nearest",
    "The nearest exit not known to be full. With routes that see crowds, the nearest in time.",
  ],
  "best-response": ["Best response", "Walk plus queue, among the exits that one knows or sees."],
  quickest: ["Quickest", "Goes round jams, and passes over boats that others will fill."],
};

/** The grid automaton cannot follow a journey. */
function modelsFor(scenario: Scenario): string[] {
  return Object.keys(MOVEMENTS).filter((model) => model !== "grid" || !hasJourneys(scenario));
}

export function isCalibrated({ movement }: Scenario): boolean {
  return movement.model === "anticipation";
}

export function PresetField({ scenario }: { scenario: Scenario }): JSX.Element {
  return (
    <ModelField label="Preset" name="preset" models={PRESETS} chosen={scenario.preset ?? "none"} />
  );
}

/** Which kind of model runs, and the way back to the calibrated one. */
export function ModelNote({ scenario }: { scenario: Scenario }): JSX.Element {
  if (isCalibrated(scenario))
    return (
      <>
        <p>People move by the calibrated model, which is fitted to measured crowds.</p>
        <a class="link-button" href={MANUAL.validation[0]} target="_blank">
          How close is it to measured crowds?
        </a>
      </>
    );
  return (
    <>
      <p class="doubt">
        People move by a research model, {MOVEMENTS[scenario.movement.model][0].toLowerCase()}. Do
        not design by its times.
      </p>
      <button
        class="link-button"
        title="Chooses the preset Measured, which replaces the models and the people's speed and size"
        onClick={() => void set("preset", "measured").then(report)}
      >
        Use the calibrated model
      </button>
    </>
  );
}

export function Models({ scenario }: { scenario: Scenario }): JSX.Element {
  const { movement, choice, exits, spawns } = scenario;
  const perExit = (key: string, lead: string, blank?: string) =>
    exits.map(({ name }, position) => (
      <Field
        key={position}
        name={`exits.${position}.${key}`}
        label={`${lead} ${name}`}
        blank={blank}
        lead={name}
      />
    ));
  return (
    <>
      <ModelField
        label="Movement"
        name="movement.model"
        models={MOVEMENTS}
        chosen={movement.model}
      />
      <ModelField label="Exit choice" name="choice.model" models={CHOICES} chosen={choice.model} />
      <Field name="choice.live_routes" />
      <button class="link-button" onClick={() => void compareModels(modelsFor(scenario))}>
        Compare all models on this plan
      </button>
      <Group title="Movement in detail" help="parameters" closed>
        <FieldsUnder prefix="movement." />
      </Group>
      <Group title="Exit choice in detail" help="parameters" closed>
        <Field name="choice.interval" />
        <Field name="choice.patience" />
        <Field name="choice.specific_flow" />
        {values.value.has("exits.0.flow") && <h3>Expected flow</h3>}
        {perExit("flow", "Expected flow at", "by width")}
        {values.value.has("exits.0.familiarity") && (
          <>
            <h3>Share who know each exit</h3>
            {perExit("familiarity", "Familiarity of")}
            {spawns.length > 1 &&
              spawns.map((_, zone) => (
                <ZoneFamiliarity key={zone} scenario={scenario} zone={zone} />
              ))}
          </>
        )}
      </Group>
    </>
  );
}

function ModelField<Model extends string>({
  label,
  name,
  models,
  chosen,
}: {
  label: string;
  name: string;
  models: Catalogue<Model>;
  chosen: Model;
}): JSX.Element {
  const options = (Object.keys(models) as Model[]).map((model): [Model, string] => [
    model,
    models[model][0],
  ]);
  return (
    <div class="field model">
      <span>{label}</span>
      <Select
        name={label}
        options={options}
        chosen={chosen}
        choose={(model) => void set(name, model).then(report)}
      />
      <small>{models[chosen][1]}</small>
    </div>
  );
}

function ZoneFamiliarity({
  scenario: { spawns, exits },
  zone,
}: {
  scenario: Scenario;
  zone: number;
}): JSX.Element {
  const { name = "", familiarity } = spawns[zone] ?? {};
  return (
    <Group title={`Among those in ${name}`} closed lazy>
      <ShareTable
        name={`spawns.${zone}.familiarity`}
        shares={familiarity}
        rows={exits.map((exit) => exit.name)}
        label={(exit) => `Familiarity of ${exit} in ${name}`}
        blank="as above"
        help="The share who know of the exit without seeing it."
      />
    </Group>
  );
}
