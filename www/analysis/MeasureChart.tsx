/** What one line or area has measured over time. */

import { useSignal } from "@preact/signals";
import { Trash2 } from "lucide-preact";
import type { JSX } from "preact";

import type { Measure, Reading } from "../generated/types";
import { series } from "../state/playback";
import { palette } from "../theme";
import { shownUnit } from "../state/units";
import { Chart } from "../widgets/Chart";
import { Select } from "../widgets/Select";
import { charted, removeMeasure } from "../state/analysis/measuring";

export function MeasureChart({ measures }: { measures: Measure[] }): JSX.Element {
  const quantity = useSignal<keyof Reading>("flow");
  const position = Math.min(charted.value, measures.length - 1);
  const isLine = measures[position]?.shape === "line";
  const [[densityUnit, density], [speedUnit, speed]] = [shownUnit("1/m²"), shownUnit("m/s")];
  const factor = { density, speed, flow: 1, people: 1 }[quantity.value];
  const quantities: Record<keyof Reading, string> = {
    flow: isLine ? "Flow, 1/s" : "Flow, 1/(m·s)",
    density: `Density, ${densityUnit}`,
    speed: `Speed, ${speedUnit}`,
    people: isLine ? "People across" : "People inside",
  };
  const { times, readings } = series.value;
  return (
    <Chart
      title="Measured"
      lines={[{ label: quantities[quantity.value], colour: palette.value.wall, filled: true }]}
      times={times}
      values={[
        times
          .map((_, at) => readings[position]?.[at]?.[quantity.value] ?? null)
          .map((value) => value && value * factor),
      ]}
      top={1}
    >
      <Select
        name="Line or area"
        options={measures.map(({ name }, at) => [at, name])}
        chosen={position}
        choose={(at) => (charted.value = at)}
      />
      <Select
        name="Quantity"
        options={Object.entries(quantities) as [keyof Reading, string][]}
        chosen={quantity.value}
        choose={(key) => (quantity.value = key)}
      />
      <button
        class="icon-button"
        aria-label="Remove this measure"
        title="Remove this measure"
        onClick={() => removeMeasure(position)}
      >
        <Trash2 size={14} />
      </button>
    </Chart>
  );
}
