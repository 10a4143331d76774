/** One part of the plan whose smoke, gases and heat are given by hand. */

import { Trash2 } from "lucide-preact";
import type { JSX } from "preact";

import type { Level, Refusal, Scenario, Smoke } from "../../generated/types";
import { setSmoke } from "../../state/fire";
import { asRefusal } from "../../state/notices";
import { set, toToml } from "../../state/scenario";
import { IconButton } from "../../widgets/IconButton";
import { NameField } from "../../widgets/NameField";
import { Group } from "../../widgets/Group";
import { TextField } from "../../widgets/TextField";

const LEVELS = {
  extinction: ["Extinction", "1/m"],
  temperature: ["Temperature", "°C"],
  co: ["Carbon monoxide", "ppm"],
  hcn: ["Hydrogen cyanide", "ppm"],
  co2: ["Carbon dioxide", "%"],
  o2: ["Oxygen", "%"],
  radiation: ["Radiation", "kW/m²"],
} as const;

type Key = keyof typeof LEVELS;

const HOW_TO_TYPE =
  "Type one value, or values with their seconds from ignition, such as 0 at 30; 2 at 120.";

function written(level: Level | null | undefined): string {
  if (!Array.isArray(level)) return String(level ?? "");
  return level.map(([time, value]) => `${value} at ${time}`).join("; ");
}

async function setLevel(key: string, typed: string): Promise<Refusal | null> {
  if (typed.trim() === "") return set(key, "none");
  const number = (text: string) => (text.trim() === "" ? NaN : Number(text));
  const points = typed.split(/;|,\s/).map((point) => point.split("at").map(number).reverse());
  if (!points.flat().every(Number.isFinite)) return asRefusal(HOW_TO_TYPE);
  if (points.flat().length === 1) return set(key, typed);
  return points.every((point) => point.length === 2)
    ? set(key, toToml(points))
    : asRefusal(HOW_TO_TYPE);
}

function placeOf({ room, polygon, index, colour }: Smoke): string {
  if (room) return `The room at ${room.join(", ")}`;
  if (polygon) return "A polygon";
  return (index ?? colour) == null ? "All" : "A colour";
}

export function SmokeFields({
  scenario,
  smoke,
  position,
}: {
  scenario: Scenario;
  smoke: Smoke;
  position: number;
}): JSX.Element {
  const field = (key: Key) => (
    <TextField
      key={key}
      lead={LEVELS[key][0]}
      label={`${LEVELS[key][0]} of ${smoke.name}`}
      unit={LEVELS[key][1]}
      help={HOW_TO_TYPE}
      saved={written(smoke[key])}
      blank="clean air"
      isNumber={false}
      save={(typed) => setLevel(`smoke.${position}.${key}`, typed)}
    />
  );
  const keys = Object.keys(LEVELS) as Key[];
  return (
    <div class="fire-fields">
      <div class="row">
        <NameField
          name={`smoke.${position}.name`}
          value={smoke.name}
          label={`Name of ${smoke.name}`}
        />
        <IconButton
          icon={Trash2}
          label={`Remove ${smoke.name}`}
          onClick={() => setSmoke(scenario.smoke?.filter((_, at) => at !== position) ?? [])}
        />
      </div>
      <small>
        {placeOf(smoke)} of {scenario.floors[smoke.floor]?.name}
      </small>
      {keys.slice(0, 2).map(field)}
      <Group title="Gases and radiation" closed lazy>
        {keys.slice(2).map(field)}
      </Group>
    </div>
  );
}
