/** Changes to journeys, crew and signals. Each is one step to undo. */

import type { Names, Scenario, Spawn, Stage } from "../generated/types";
import { isStation } from "./drill";
import { description, report, set, toToml, untilChanged } from "./scenario";

export type StageKind = keyof Stage;

const CREW_SIZE = 4;
/** A new wait lasts this long, and a new signal or deadline comes this late, s. */
const [SHORT_WAIT, LONG_WAIT] = [60, 300];

export function kindOf(stage: Stage): StageKind {
  return (Object.keys(stage) as StageKind[]).find((kind) => stage[kind] != null) ?? "leave";
}

export function listOf(names: Names | null | undefined): string[] {
  return [names ?? []].flat();
}

/** The zones that are on the picture, as opposed to crew who start within something. */
export function paintedZones({ spawns }: Scenario): Spawn[] {
  return spawns.filter(({ within }) => within == null);
}

/** Writes a key from the scenario as it is once earlier changes are made, since a whole list would undo those. */
async function rewrite(entry: (scenario: Scenario) => [string, unknown]): Promise<void> {
  await untilChanged();
  if (!description.value) return;
  const [key, value] = entry(description.value.scenario);
  // On the way to a journey that can run, there may be one that cannot.
  report(await set(key, value === null ? "none" : toToml(value), true));
}

export async function changeJourney(
  zone: number,
  changed: (stages: Stage[], scenario: Scenario) => Stage[],
): Promise<void> {
  await rewrite((scenario) => {
    const stages = changed(scenario.spawns[zone]?.journey ?? [], scenario);
    return [`spawns.${zone}.journey`, stages.length > 0 ? stages : null];
  });
}

function newStage(kind: StageKind, { areas, exits, signals }: Scenario): Stage {
  const first = (list: { name: string }[]) => list.slice(0, 1).map(({ name }) => name);
  const values: Required<Stage> = {
    go: areas.some(isStation) ? [] : first(areas),
    wait: SHORT_WAIT,
    wait_until: LONG_WAIT,
    wait_for: signals?.[0]?.name ?? "group",
    sweep: [],
    go_to_furthest: [],
    direct: first([...areas.filter(isStation), ...exits, ...areas]),
    lead: [],
    leave: [],
  };
  return { [kind]: values[kind] };
}

/** It goes last, but before leaving and the wait for a leader, which nothing else may follow. */
export async function addStage(zone: number, kind: StageKind): Promise<void> {
  await changeJourney(zone, (stages, scenario) => {
    const closing = stages.findIndex(({ leave, wait_for }) => leave ?? wait_for === "leader");
    const at = kind === "leave" || closing < 0 ? stages.length : closing;
    return [...stages.slice(0, at), newStage(kind, scenario), ...stages.slice(at)];
  });
}

export async function swapStages(zone: number, first: number): Promise<void> {
  await changeJourney(zone, (stages) => [
    ...stages.slice(0, first),
    ...stages.slice(first, first + 2).reverse(),
    ...stages.slice(first + 2),
  ]);
}

/** A painted zone's journey goes to all painted zones, and that of crew to all crew. */
export async function shareJourney(zone: number): Promise<void> {
  await rewrite(({ spawns }) => {
    const { journey = null, within } = spawns[zone] ?? {};
    const isAlike = (other: Spawn) => (other.within == null) === (within == null);
    // Writing the zones anew would pass guessed counts off as the user's own.
    if (spawns.every(isAlike)) return ["spawns.*.journey", journey];
    return ["spawns", spawns.map((other) => (isAlike(other) ? { ...other, journey } : other))];
  });
}

function unusedName(stem: string, taken: { name: string }[]): string {
  let number = 1;
  while (taken.some(({ name }) => name === `${stem} ${number}`)) number += 1;
  return `${stem} ${number}`;
}

/** They start at once, search every zone, and then assemble if there is a station. */
export async function addCrew(): Promise<void> {
  await rewrite((scenario) => {
    const { spawns, areas, preset } = scenario;
    const crew = {
      name: unusedName("Crew", [...spawns, ...areas]),
      within: (areas[0] ?? paintedZones(scenario)[0])?.name,
      count: CREW_SIZE,
      response: 0,
      mix: preset === "imo" ? { "imo-crew": 1 } : null,
      journey: [{ sweep: [] }, ...(areas.some(isStation) ? [{ go: [] }] : [])],
    };
    return ["spawns", [...spawns, crew]];
  });
}

export async function addSignal(): Promise<void> {
  await rewrite(({ signals = [] }) => [
    "signals",
    [...signals, { name: unusedName("Signal", signals), time: LONG_WAIT }],
  ]);
}

/** For what is not painted, and so cannot be erased. */
export async function removeTable(
  list: "spawns" | "areas" | "signals",
  position: number,
): Promise<void> {
  await rewrite((scenario) => [list, (scenario[list] ?? []).filter((_, at) => at !== position)]);
}

/** The names of the zones and exits that refer to an area or a signal. */
export function usersOf(name: string, { spawns, exits }: Scenario): string[] {
  const isNamed = ({ go, direct, wait_for }: Stage) =>
    [go, direct, wait_for].flatMap(listOf).includes(name);
  return [
    ...spawns.filter(({ within, journey }) => within === name || journey?.some(isNamed)),
    ...exits.filter(({ signal }) => signal === name),
  ].map((user) => user.name);
}
