/** One zone's journey, as a list of stages. */

import { ArrowDown, ArrowUp, CopyCheck, Trash2 } from "lucide-preact";
import type { JSX } from "preact";

import type { Scenario, Stage } from "../../generated/types";
import {
  addStage,
  changeJourney,
  kindOf,
  listOf,
  paintedZones,
  shareJourney,
  type StageKind,
  swapStages,
} from "../../state/journeys";
import { asRefusal } from "../../state/notices";
import { fromField, inSeconds, toField } from "../../state/quantity";
import { set } from "../../state/scenario";
import { IconButton } from "../../widgets/IconButton";
import { Select } from "../../widgets/Select";
import { TextField } from "../../widgets/TextField";
import { NameList } from "./NameList";

const KINDS: Record<StageKind, string> = {
  go: "Go to",
  wait: "Wait",
  wait_until: "Wait until",
  wait_for: "Wait for",
  sweep: "Search the rooms of",
  go_to_furthest: "Go to the furthest room of",
  direct: "Direct people to",
  lead: "Lead parties to",
  leave: "Leave by",
};

interface Props {
  scenario: Scenario;
  zone: number;
}

export function Journey({ scenario, zone }: Props): JSX.Element {
  const { spawns, areas, exits } = scenario;
  const { name = "", journey, within } = spawns[zone] ?? {};
  const stages = journey ?? [];
  const isPossible: Partial<Record<StageKind, boolean>> = {
    go: areas.length > 0,
    direct: areas.length + exits.length > 0,
    lead: exits.length > 0,
    leave: exits.length > 0 && !stages.some(({ leave }) => leave),
  };
  const kinds = (Object.entries(KINDS) as [StageKind, string][]).filter(
    ([kind]) => isPossible[kind] ?? true,
  );
  const isAnyOtherwise = spawns.some(
    (other) =>
      (other.within == null) === (within == null) &&
      JSON.stringify(other.journey ?? []) !== JSON.stringify(stages),
  );
  return (
    <div class="journey" role="group" aria-label={`Journey of ${name}`}>
      <ol>
        {stages.map((stage, at) => (
          <li key={`${at} ${kindOf(stage)}`}>
            <div class="row">
              <b>{KINDS[kindOf(stage)]}</b>
              <IconButton
                icon={ArrowUp}
                label={`Move stage ${at + 1} up`}
                disabled={at === 0}
                onClick={() => void swapStages(zone, at - 1)}
              />
              <IconButton
                icon={ArrowDown}
                label={`Move stage ${at + 1} down`}
                disabled={at === stages.length - 1}
                onClick={() => void swapStages(zone, at)}
              />
              <IconButton
                icon={Trash2}
                label={`Remove stage ${at + 1}`}
                onClick={() =>
                  void changeJourney(zone, (all) => all.filter((_, other) => other !== at))
                }
              />
            </div>
            <StageValue scenario={scenario} zone={zone} position={at} stage={stage} />
          </li>
        ))}
      </ol>
      <Select<StageKind | "">
        name="Add a stage"
        options={[["", "Add a stage…"], ...kinds]}
        chosen=""
        choose={(kind) => kind && void addStage(zone, kind)}
      />
      {isAnyOtherwise && stages.length > 0 && (
        <button class="link-button" onClick={() => void shareJourney(zone)}>
          <CopyCheck size={14} /> Give it to all {within == null ? "zones" : "crew"}
        </button>
      )}
    </div>
  );
}

function StageValue({
  scenario,
  zone,
  position,
  stage,
}: Props & { position: number; stage: Stage }): JSX.Element {
  const [kind, label] = [kindOf(stage), `stage ${position + 1}`];
  const save = (value: string | string[]) =>
    void changeJourney(zone, (all) =>
      all.map((other, at) => (at === position ? { [kind]: value } : other)),
    );
  if (kind === "wait" || kind === "wait_until")
    return (
      <TextField
        lead={kind === "wait" ? "For" : "Time of the run"}
        label={`Time of ${label}`}
        help={`Type seconds, or minutes as 4:00.${kind === "wait" ? " For a time that differs between people, type 30 to 90." : ""}`}
        unit="s"
        saved={toField(stage[kind])}
        isNumber={false}
        save={async (typed) =>
          typed.trim() === ""
            ? asRefusal("Give a time, or remove the stage.")
            : set(`spawns.${zone}.journey.${position}.${kind}`, fromField(inSeconds(typed), false))
        }
      />
    );
  if (kind === "wait_for")
    return (
      <Select
        name={`Choose for ${label}`}
        options={[
          ...(scenario.signals ?? []).map(({ name }): [string, string] => [name, name]),
          ["group", "One's own group"],
          ["leader", "A leader"],
        ]}
        chosen={stage.wait_for ?? ""}
        choose={save}
      />
    );
  const names = listOf(stage[kind]);
  if (kind === "direct")
    return <Directions scenario={scenario} label={label} names={names} save={save} />;
  const { areas, exits } = scenario;
  const [zones, more] = [paintedZones(scenario), "or…"];
  const list = {
    go: { offered: areas, blank: "The nearest station", more },
    sweep: { offered: zones, blank: "Every zone", more: "and…" },
    go_to_furthest: { offered: zones, blank: "Any zone", more: "and…" },
    lead: { offered: exits, blank: "Any exit", more },
    leave: { offered: exits, blank: "Any exit", more },
  }[kind];
  return <NameList label={label} names={names} save={save} {...list} />;
}

/** A post sends people either to areas or to exits, and must name at least one. */
function Directions({
  scenario: { areas, exits },
  label,
  names,
  save,
}: {
  scenario: Scenario;
  label: string;
  names: string[];
  save: (names: string[]) => void;
}): JSX.Element {
  const isArea = (name?: string) => areas.some((area) => area.name === name);
  const keepLatestKind = (chosen: string[]) =>
    save(chosen.filter((name) => isArea(name) === isArea(chosen.at(-1))));
  return (
    <NameList
      label={label}
      names={names}
      offered={[...areas, ...exits]}
      blank=""
      more="or…"
      save={keepLatestKind}
    />
  );
}
