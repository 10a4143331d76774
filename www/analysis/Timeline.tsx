/** The run from its start to where it has come, to scrub through, with its events marked. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { clock } from "../format";
import { seek, series, status } from "../state/playback";
import { exitColour } from "../theme";

const FIRST_SPAN = 15;

export function Timeline({ disabled }: { disabled: boolean }): JSX.Element {
  // While the thumb is held, it and the scale stay under the hand, whatever the engine has reached.
  const held = useSignal<{ time: number; span: number } | null>(null);
  const { time, reached, is_complete } = status.value;
  const span =
    held.value?.span ??
    (is_complete
      ? reached
      : FIRST_SPAN * 2 ** Math.max(Math.ceil(Math.log2((reached * 1.05) / FIRST_SPAN)), 0));
  const share = (moment: number) => (span > 0 ? Math.min(moment / span, 1) : 0);
  const shown = held.value?.time ?? time;
  const scrub = (to: number) => {
    held.value = { time: to, span };
    seek(to);
  };
  const stepByKey = (event: KeyboardEvent) => {
    const seconds = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!seconds) return;
    event.preventDefault();
    seek(Math.max(time + seconds, 0));
  };
  return (
    <div class="timeline" style={{ "--reached": share(reached), "--shown": share(shown) }}>
      <input
        type="range"
        aria-label="Timeline"
        aria-valuetext={clock(shown, 1)}
        disabled={disabled}
        max={span}
        step="any"
        value={shown}
        onKeyDown={stepByKey}
        onInput={(event) => scrub(event.currentTarget.valueAsNumber)}
        onChange={() => (held.value = null)}
        onPointerUp={() => (held.value = null)}
      />
      {series.value.milestones.map(({ time: moment, label, exit }) => (
        <button
          key={label}
          aria-label={`${label} at ${clock(moment)}`}
          title={`${label} at ${clock(moment)}`}
          style={{ "--at": share(moment), color: exit === null ? undefined : exitColour(exit) }}
          onClick={() => seek(moment)}
        />
      ))}
    </div>
  );
}
