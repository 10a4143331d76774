/** Play, pause and the rest, with the clock. */

import { Download, Pause, Play, RotateCcw, SkipForward, StepForward } from "lucide-preact";
import type { JSX } from "preact";

import { Timeline } from "../analysis/Timeline";
import { COMMANDS } from "../state/commands";
import { clock, count } from "../format";
import { stations } from "../state/drill";
import { achievedSpeed, playing, speed, SPEEDS, status } from "../state/playback";
import { description, headCount } from "../state/scenario";
import { CommandButton } from "../widgets/CommandButton";

export function Transport(): JSX.Element {
  const idle = description.value?.blocking_error !== null;
  return (
    <section class="transport" aria-label="Playback">
      <div class="buttons">
        <CommandButton command={COMMANDS.restart} icon={RotateCcw} disabled={idle} />
        <CommandButton
          command={COMMANDS.play}
          icon={playing.value ? Pause : Play}
          label={playing.value ? "Pause" : "Play"}
          primary
          disabled={idle}
        />
        <CommandButton command={COMMANDS.step} icon={StepForward} disabled={idle} />
        <CommandButton command={COMMANDS.finish} icon={SkipForward} disabled={idle} />
      </div>
      <Progress disabled={idle} />
      <Speed />
      <CommandButton command={COMMANDS.download} icon={Download} disabled={idle} />
    </section>
  );
}

function Progress({ disabled }: { disabled: boolean }): JSX.Element {
  const { time, evacuated, assembled, inside, waiting } = status.value;
  const isAssembling = stations.value.length > 0 && evacuated === 0;
  const state = isAssembling ? "assembled" : "out";
  return (
    <>
      <time aria-label="Simulated time">{clock(time, 1)}</time>
      <Timeline disabled={disabled} />
      <span class="people-out">
        <b>{count(isAssembling ? assembled : evacuated)}</b>{" "}
        {description.value?.is_open_ended
          ? `${state}, ${count(inside)} present${waiting > 0 ? `, ${count(waiting)} waiting` : ""}`
          : `of ${count(headCount.value)} ${state}`}
      </span>
    </>
  );
}

function Speed(): JSX.Element {
  const name = speed.value === Infinity ? "Max" : `${speed.value}×`;
  const achieved = achievedSpeed.value;
  return (
    <div class="speed">
      <input
        type="range"
        aria-label="Speed"
        aria-valuetext={name}
        title="Speed ([ and ])"
        max={SPEEDS.length - 1}
        value={SPEEDS.indexOf(speed.value)}
        onInput={(event) => (speed.value = SPEEDS[event.currentTarget.valueAsNumber] ?? 1)}
      />
      <span>
        <b>{name}</b>
        {achieved !== null && (
          <small title="The speed that this machine achieves">
            {" "}
            {achieved.toFixed(achieved < 1 ? 2 : achieved < 10 ? 1 : 0)}×
          </small>
        )}
      </span>
    </div>
  );
}
