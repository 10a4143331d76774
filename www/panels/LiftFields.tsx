/** The settings of one bank of lifts. */

import { X } from "lucide-preact";
import type { JSX } from "preact";

import type { Description, Lift } from "../generated/types";
import { changeTable } from "../state/scenario";
import { FieldsUnder } from "../widgets/Field";
import { RepeatButton } from "../widgets/RepeatButton";
import { Select } from "../widgets/Select";
import { Group } from "../widgets/Group";

export function LiftFields({
  open,
  position,
}: {
  open: Description;
  position: number;
}): JSX.Element | null {
  const { lifts, floors } = open.scenario;
  const lift = lifts[position];
  if (!lift) return null;
  const [home = 0] = lift.floors;
  const served = [...lift.floors]
    .sort((a, b) => b - a)
    .map((floor): [number, string] => [floor, floors[floor]?.name ?? ""]);
  const serve = (skipped: number, first: number[] = []) =>
    void changeTable("lifts", position, (own) =>
      serving(own, [...first, ...own.floors.filter((floor) => floor !== skipped)]),
    );
  return (
    <>
      <p class="way-note">{open.lift_notes[position]}.</p>
      <div class="field model">
        <span>Takes people to</span>
        <Select
          name={`${lift.name} takes people to`}
          options={served}
          chosen={home}
          choose={(floor) => serve(floor, [floor])}
        />
      </div>
      <Group title="Floors served" closed lazy>
        {served.map(([floor, name]) => (
          <div key={floor} class="field">
            <span class="name">{name}</span>
            <button
              class="icon-button"
              aria-label={`Do not stop at ${name}`}
              title="Do not stop here"
              disabled={floor === home}
              onClick={() => serve(floor)}
            >
              <X size={14} />
            </button>
          </div>
        ))}
      </Group>
      <Group title="Cars and speeds" closed lazy>
        <FieldsUnder prefix={`lifts.${position}.`} />
      </Group>
      <RepeatButton role="lift" position={position} />
    </>
  );
}

/** The lift with some of its floors, in another order. Its other lists must follow. */
function serving(lift: Lift, floors: number[]): Lift {
  const { markers, order } = lift;
  return {
    ...lift,
    floors,
    markers: markers && floors.flatMap((floor) => markers[lift.floors.indexOf(floor)] ?? []),
    order: order?.filter((floor) => floors.includes(floor)) ?? null,
  };
}
