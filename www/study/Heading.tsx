/** How far the runs of a study, an assessment or a search have come. */

import type { ComponentChildren, JSX } from "preact";

import { clock, count } from "../format";
import type { Progress } from "../state/study/running";

interface Props {
  progress: Progress;
  /** The downloads, which are offered once the runs have ended. */
  files: ComponentChildren;
  /** Whether the number of runs is only an estimate until the end. */
  isRough?: boolean;
  children?: ComponentChildren;
}

/** Whether the runs are over, and there are any to save. */
export function hasEnded({ state, done }: Progress): boolean {
  return done > 0 && (state === "done" || state === "stopped");
}

export function inWords(progress: Progress, isRough = false): string {
  const { state, done, total, workers, secondsLeft } = progress;
  const runs = `${count(done)} of ${isRough ? "about " : ""}${count(total)} runs`;
  const left = secondsLeft === null ? "" : `, about ${clock(secondsLeft)} left`;
  const words = {
    preparing: "Preparing the plans…",
    running: `${runs} on ${workers} ${workers === 1 ? "core" : "cores"}${left}`,
    done: `All ${count(total)} runs done`,
    stopped: total > 0 ? `Stopped after ${runs}` : "Not started",
  };
  return words[state];
}

export function Heading({ progress, files, isRough, children }: Props): JSX.Element {
  const { state, done, total } = progress;
  return (
    <header class="row wrap">
      <h2 aria-live={state === "running" ? "off" : "polite"}>{inWords(progress, isRough)}</h2>
      {state === "running" && <progress aria-label="Runs done" value={done} max={total} />}
      {children}
      {hasEnded(progress) && files}
    </header>
  );
}
