/** Repeats a walked stair up all floors, or a lift on every floor, while any floor lacks it. */

import { CopyPlus } from "lucide-preact";
import type { JSX } from "preact";

import type { Scenario } from "../generated/types";
import { description, edit } from "../state/scenario";

interface Props {
  role: "stair" | "lift";
  position: number;
  /** Says which, where the button does not stand with its settings. */
  name?: string;
}

export function RepeatButton({ role, position, name = "" }: Props): JSX.Element | null {
  const scenario = description.value?.scenario;
  const floor = scenario && floorToRepeatFrom(scenario, role, position);
  if (floor === undefined) return null;
  return (
    <button
      class="link-button"
      onClick={() => void edit(floor, { kind: "repeat", paint: { role, position } })}
    >
      <CopyPlus size={13} /> Repeat {name} {role === "stair" ? "up all floors" : "on every floor"}
    </button>
  );
}

function floorToRepeatFrom(
  { stairs, lifts, floors }: Scenario,
  role: Props["role"],
  position: number,
): number | undefined {
  if (role === "lift") {
    const served = lifts[position]?.floors ?? [];
    return served.length < floors.length ? served[0] : undefined;
  }
  const { floor = 0, foot } = stairs[position] ?? {};
  const over = stairs.filter((other) => other.floor > floor && String(other.foot) === String(foot));
  // No stair starts on the highest floor.
  return foot && over.length < floors.length - floor - 2 ? floor : undefined;
}
