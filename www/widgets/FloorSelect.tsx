import type { JSX } from "preact";
import { description } from "../state/scenario";
import { Select } from "./Select";
import { chosenFloor, shownFloor } from "../state/view/floors";

export function FloorSelect(): JSX.Element | null {
  const open = description.value;
  if (!open || open.floors.length === 1) return null;
  const floors = open.scenario.floors
    .map(({ name }, floor): [number, string] => [floor, name])
    .reverse();
  return (
    <label class="floating floor-select">
      <Select
        name="Floor"
        options={open.editing ? floors : [[-1, "All floors"], ...floors]}
        chosen={shownFloor.value ?? -1}
        choose={(floor) => (chosenFloor.value = floor < 0 ? null : floor)}
      />
    </label>
  );
}
