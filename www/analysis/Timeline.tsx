/** The run from its start to where it has come, to scrub through, with its events marked. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

import { clock } from "../format";
import type { Milestone } from "../generated/types";
import { seek, series, status } from "../state/playback";
import { description } from "../state/scenario";
import { exitColour } from "../theme";

const FIRST_SPAN = 15;
/** With the gap to the next, in CSS pixels. */
const MARK_WIDTH = 16;

type Marks = [Milestone, ...Milestone[]];

export function Timeline({ disabled }: { disabled: boolean }): JSX.Element {
  // While the thumb is held, it and the scale stay under the hand, whatever the engine has reached.
  const held = useSignal<{ time: number; span: number } | null>(null);
  const [track, width] = [useRef<HTMLDivElement>(null), useSignal(Infinity)];
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => (width.value = entry?.contentRect.width ?? 0));
    if (track.current) observer.observe(track.current);
    return () => observer.disconnect();
  }, []);
  const target = description.value?.scenario.target_time;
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
    <div
      ref={track}
      class="timeline"
      style={{ "--reached": share(reached), "--shown": share(shown) }}
    >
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
      {gathered(series.value.milestones, (MARK_WIDTH / width.value) * span).map((marks) => (
        <Mark key={marks[0].label} marks={marks} at={share(marks[0].time)} />
      ))}
      {target != null && target <= span && (
        <i class="target" title={`Target, ${clock(target)}`} style={{ "--at": share(target) }} />
      )}
    </div>
  );
}

/** Those that would overlap, being within `seconds` of the first, share a mark. */
function gathered(milestones: Milestone[], seconds: number): Marks[] {
  const groups: Marks[] = [];
  for (const milestone of [...milestones].sort((a, b) => a.time - b.time)) {
    const last = groups.at(-1);
    if (last && milestone.time <= last[0].time + seconds) last.push(milestone);
    else groups.push([milestone]);
  }
  return groups;
}

/** Each click goes to the next of its events. */
function Mark({ marks, at }: { marks: Marks; at: number }): JSX.Element {
  const lines = marks.map(({ label, time }) => `${label} at ${clock(time)}`);
  const { exit } = marks[0];
  const next = () => {
    const now = status.peek().time + status.peek().time_step / 2;
    const later = now >= marks[0].time && marks.find(({ time }) => time > now);
    seek((later || marks[0]).time);
  };
  return (
    <button
      class={marks.length > 1 ? "several" : ""}
      aria-label={lines.join(", ")}
      title={lines.join("\n")}
      style={{
        "--at": at,
        color: exit === null || marks.length > 1 ? undefined : exitColour(exit),
      }}
      onClick={next}
    >
      {marks.length > 1 && marks.length}
    </button>
  );
}
