/** The settings of one stair, ramp or escalator. */

import type { JSX } from "preact";

import type { Description, Escalator, Stair } from "../generated/types";
import { changeTable, report, set } from "../state/scenario";
import { Field } from "../widgets/Field";
import { RepeatButton } from "../widgets/RepeatButton";
import { Select } from "../widgets/Select";
import { Group } from "../widgets/Group";

type Kind = "stair" | "ramp" | Escalator;

const KINDS: [Kind, string][] = [
  ["stair", "Stair"],
  ["ramp", "Ramp"],
  ["up", "Escalator, up"],
  ["down", "Escalator, down"],
  ["stopped", "Escalator, stopped"],
];

/** Each parameter, with what leaving it empty means. The engine hides those that do not apply. */
const PARAMETERS = {
  two_way: "",
  riser: "usual",
  tread: "usual",
  escalator_speed: "",
  length: "6",
  width: "as painted",
  speed_up: "their own",
  speed_down: "their own",
};

export function StairFields({
  open,
  position,
}: {
  open: Description;
  position: number;
}): JSX.Element | null {
  const { stairs, floors } = open.scenario;
  const stair = stairs[position];
  if (!stair) return null;
  const { name, floor, to, foot } = stair;
  const others = floors
    .map((other, at): [number, string] => [at, other.name])
    .filter(([at]) => (foot ? at > floor || at === to : at !== floor));
  const makeIt = (kind: Kind) => void changeTable("stairs", position, (own) => asKind(own, kind));
  return (
    <>
      <p class="way-note">{open.stair_notes[position]}.</p>
      {foot && (
        <div class="field model">
          <span>Kind</span>
          <Select
            name={`Kind of ${name}`}
            options={KINDS}
            chosen={stair.escalator ?? (stair.ramp ? "ramp" : "stair")}
            choose={makeIt}
          />
        </div>
      )}
      <div class="field model">
        <span>Leads to</span>
        <Select
          name={`${name} leads to`}
          options={[[-1, "Nowhere"], ...others]}
          chosen={to === floor ? -1 : (to ?? -1)}
          choose={(at) =>
            void set(`stairs.${position}.to`, at < 0 ? "none" : String(at)).then(report)
          }
        />
      </div>
      <Group title="Sizes and speeds" closed lazy>
        {Object.entries(PARAMETERS).map(([key, blank]) => (
          <Field key={key} name={`stairs.${position}.${key}`} blank={blank} />
        ))}
      </Group>
      <RepeatButton role="stair" position={position} />
    </>
  );
}

function asKind(stair: Stair, kind: Kind): Stair {
  if (kind === "ramp") return { ...stair, ramp: true, escalator: null, riser: null, tread: null };
  return { ...stair, ramp: false, escalator: kind === "stair" ? null : kind };
}
