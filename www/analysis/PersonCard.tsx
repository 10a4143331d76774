/** The state of the person who is being followed. */

import { LocateFixed, X } from "lucide-preact";
import type { JSX } from "preact";

import { clock } from "../format";
import type { Person } from "../generated/types";
import { closeIn } from "../state/view/camera";
import { sceneCamera } from "../state/view/scene";
import { person } from "../state/playback";
import { description } from "../state/scenario";
import { shownUnit, withUnit } from "../state/units";
import { HeadingPlot } from "./HeadingPlot";
import { following, selected } from "../state/analysis/selection";

const AT_AN_AREA: Person["doing"][] = ["standing", "remaining", "directing", "leading"];

export function PersonCard(): JSX.Element | null {
  const [shown, scenario] = [person.value, description.value?.scenario];
  if (!shown || !scenario || shown.id !== selected.value) return null;
  const exitName = (exit: number | null) =>
    exit === null ? "" : (scenario.exits[exit]?.name ?? "");
  const area = scenario.areas[shown.area ?? -1]?.name;
  const isThere = shown.exit === null && AT_AN_AREA.includes(shown.doing);
  const rows = {
    From: scenario.spawns[shown.zone]?.name,
    Profile: shown.profile !== null && scenario.profiles[shown.profile]?.name,
    [shown.doing === "out" ? "By" : "Heading for"]: exitName(shown.exit) || (!isThere && area),
    In: isThere && area,
    "Assembled at": shown.assembly_time !== null && clock(shown.assembly_time),
    "Still to walk": shown.distance_left !== null && withUnit(shown.distance_left, "m"),
    Speed:
      shown.speed !== null &&
      `${(shown.speed * shownUnit("m/s")[1]).toFixed(2)} of ${withUnit(shown.free_speed, "m/s")}`,
    Pressure: shown.pressure > 0 && withUnit(shown.pressure, "N/m"),
    "Queue pressure": shown.queue_pressure?.toFixed(1),
    Health: shown.health !== null && `${(100 * shown.health).toFixed(0)}%`,
    Panic: shown.panic !== null && `${(100 * shown.panic).toFixed(0)}%`,
    Visibility: shown.visibility !== null && `${shown.visibility.toFixed(1)} m`,
    "Dose of gases": shown.doses?.[0].toFixed(3),
    "Dose of heat": shown.doses?.[1].toFixed(3),
    "Changes of mind": shown.changes_of_mind > 0 && String(shown.changes_of_mind),
    "Knows is full": shown.knows_closed.map(exitName).join(", "),
  };
  const follow = () => {
    following.value = true;
    closeIn();
    sceneCamera.value?.closeIn();
  };
  return (
    <section class="person-card floating" aria-label="Selected person">
      <header class="row">
        <h3>
          Person {shown.id + 1} <small>{doing(shown)}</small>
        </h3>
        <button
          class="icon-button"
          aria-label="Follow closely"
          title="Follow closely"
          onClick={follow}
        >
          <LocateFixed size={15} />
        </button>
        <button
          class="icon-button"
          aria-label="Stop following"
          onClick={() => (selected.value = null)}
        >
          <X size={15} />
        </button>
      </header>
      <dl>
        {Object.entries(rows).map(
          ([label, value]) =>
            value && (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
      {shown.headings && <HeadingPlot {...shown.headings} />}
    </section>
  );
}

function doing({ doing: state, start_time, exit_time }: Person): string {
  return {
    "not-placed": "not here yet",
    waiting: `starts at ${clock(start_time)}`,
    walking: "walking",
    "held-up": "held up",
    "on-stairs": "on a stair",
    "in-lift": "in a lift",
    helping: "helping someone",
    "on-errand": "going to a refuge, or to help",
    "awaiting-rescue": "waiting for rescue",
    stumbled: "has stumbled",
    detouring: "on a detour",
    fallen: "injured",
    incapacitated: "incapacitated",
    lost: "looking for an exit",
    stranded: "knows no open exit",
    "no-way-to-area": "has no way to an area",
    "waiting-for-room": "waiting for room",
    standing: "waiting",
    remaining: "has arrived",
    sweeping: "searching",
    directing: "directing people",
    leading: "leading parties",
    "in-lost-boat": "in a boat that will be lost",
    out: `out at ${clock(exit_time ?? 0, 1)}`,
  }[state];
}
