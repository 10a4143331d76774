/** One chart for whatever else the chosen models give over time. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import type { Scenario } from "../generated/types";
import { hasPressure, appearance } from "../state/view/appearance";
import { series } from "../state/playback";
import { description } from "../state/scenario";
import { palette } from "../theme";
import { Chart } from "../widgets/Chart";
import { Select } from "../widgets/Select";

const TITLES = {
  present: "People present",
  lane_order: "Lane order",
  waiting: "Waiting to enter",
  pressure: "Highest pressure, N/m",
  injured: "Injured",
  changes_of_mind: "Changes of mind so far",
};
type Quantity = keyof typeof TITLES;

export function ExtraChart({ scenario }: { scenario: Scenario }): JSX.Element | null {
  const wanted = useSignal<Quantity | null>(null);
  const { injury, contagion, dangers, movement, choice } = scenario;
  const looksAtPressure =
    appearance.value.colouring === "pressure" || appearance.value.overlay === "peak-pressure";
  const isAboutPanic =
    injury.enabled || contagion.enabled || dangers.length > 0 || movement.model === "swarm";
  const hasTraffic = description.value?.has_traffic ?? false;
  const applies: Record<Quantity, boolean> = {
    present: hasTraffic,
    lane_order: hasTraffic,
    waiting: hasTraffic,
    pressure: hasPressure(scenario) && (isAboutPanic || looksAtPressure),
    injured: hasPressure(scenario) && injury.enabled,
    changes_of_mind: choice.model !== "nearest",
  };
  const offered = (Object.keys(TITLES) as Quantity[]).filter((quantity) => applies[quantity]);
  const shown = offered.find((quantity) => quantity === wanted.value) ?? offered[0];
  if (!shown) return null;
  return (
    <Chart
      title={TITLES[shown]}
      lines={[{ label: TITLES[shown], colour: palette.value.wall, filled: true }]}
      times={series.value.times}
      values={[series.value[shown]]}
      top={shown === "pressure" ? 0 : 1}
    >
      {offered.length > 1 ? (
        <Select
          name="Chart"
          options={offered.map((quantity) => [quantity, TITLES[quantity]])}
          chosen={shown}
          choose={(quantity) => (wanted.value = quantity)}
        />
      ) : undefined}
    </Chart>
  );
}
