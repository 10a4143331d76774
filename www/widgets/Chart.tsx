import "uplot/dist/uPlot.min.css";

import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";

import { clock, measure } from "../format";
import { dark } from "../theme";

export interface Line {
  label: string;
  colour: string;
  filled?: boolean;
}

interface Props {
  title: string;
  lines: Line[];
  /** s */
  times: number[];
  /** One row for each line. */
  values: (number | null)[][];
  /** The least that the vertical axis reaches. */
  top: number;
  /** Stand in place of the title. */
  children?: ComponentChildren;
}

const TIME_TICKS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600];
const SHORTEST_SPAN = 5;

/** Values against time. Pointing at a line reads it out. */
export function Chart({ title, lines, times, values, top, children }: Props): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const readout = useRef<HTMLSpanElement>(null);
  const plot = useRef<uPlot>(null);
  const style = JSON.stringify([lines, top, dark.value]);

  useEffect(() => {
    const element = host.current;
    if (!element) return;
    const made = new uPlot(
      options(element, lines, top, (text) => readout.current?.replaceChildren(text)),
      undefined,
      element,
    );
    const observer = new ResizeObserver(() =>
      made.setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    observer.observe(element);
    plot.current = made;
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [style]);
  useEffect(
    () =>
      plot.current?.setData([times, ...lines.map((_, line) => values[line] ?? times.map(() => 0))]),
    [times, style],
  );

  return (
    <figure class="chart">
      <figcaption>
        {children ?? <h2>{title}</h2>}
        <span ref={readout} />
      </figcaption>
      <div ref={host} role="img" aria-label={`Chart: ${title}`} />
    </figure>
  );
}

function options(
  element: HTMLElement,
  lines: Line[],
  top: number,
  readOut: (text: string) => void,
): uPlot.Options {
  const css = getComputedStyle(element);
  const axis: uPlot.Axis = {
    stroke: css.getPropertyValue("--muted"),
    font: `11px ${css.fontFamily}`,
    grid: { stroke: css.getPropertyValue("--line"), width: 1 },
    ticks: { show: false },
    gap: 4,
  };
  let pointedAt = 1;
  const describe = ({ cursor: { idx }, data }: uPlot) => {
    const [time, value] = idx == null ? [] : [data[0][idx], data[pointedAt]?.[idx]];
    readOut(
      time == null || value == null
        ? ""
        : `${lines[pointedAt - 1]?.label ?? ""}: ${measure(value)} at ${clock(time)}`,
    );
  };
  return {
    width: element.clientWidth,
    height: element.clientHeight,
    padding: [8, 12, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false }, focus: { prox: 1000 } },
    focus: { alpha: 0.35 },
    hooks: { setCursor: [describe], setSeries: [(_, line) => (pointedAt = line ?? 1)] },
    scales: {
      x: {
        time: false,
        range: ({ data }) => [0, Math.max(data[0][data[0].length - 1] ?? 0, SHORTEST_SPAN)],
      },
      y: { range: (_, least, most) => [Math.min(least, 0), Math.max(most, top) || 1] },
    },
    axes: [
      {
        ...axis,
        size: 22,
        incrs: TIME_TICKS,
        values: (_, ticks) => ticks.map((tick) => clock(tick)),
      },
      {
        ...axis,
        size: (_, labels: string[] | null) =>
          18 + 7 * Math.max(3, ...(labels ?? []).map(({ length }) => length)),
        space: 24,
        values: (_, ticks) => ticks.map((tick) => measure(tick)),
      },
    ],
    series: [
      {},
      ...lines.map(({ colour, filled }) => ({
        stroke: colour,
        width: 1.75,
        fill: filled ? `${colour}22` : undefined,
        points: { show: false },
      })),
    ],
  };
}
