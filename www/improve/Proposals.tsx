/** The proposals of a search, or the best so far. */

import { useSignal } from "@preact/signals";
import { Columns2, FolderOpen } from "lucide-preact";
import type { JSX } from "preact";

import { fileStem } from "../download";
import { clock } from "../format";
import type { Aim, Figures, Improvements } from "../generated/types";
import { watchRun } from "../state/opening";
import { search } from "../state/study/improving";
import { DownloadButton } from "../widgets/DownloadButton";
import { PairDialog } from "./PairDialog";

const FIGURES: Record<Aim, (figures: Figures) => string | null> = {
  mean: ({ mean }) => (mean === null ? null : `${clock(mean)} on average`),
  p95: ({ percentile_95: time }) => (time === null ? null : `${clock(time)} in 95% of runs`),
  margin: ({ margin }) => (margin === null ? null : `a margin of ${margin.toFixed(0)} s`),
};

interface Props {
  found: Improvements;
  /** The position of the proposal that the plan shows. */
  chosen: number;
  choose: (position: number) => void;
}

export function Proposals({ found, chosen, choose }: Props): JSX.Element | null {
  const played = useSignal<{ name: string; bundle: Uint8Array } | null>(null);
  if (!search.value) return null;
  const { name, baseline, desk } = search.value;
  const before = FIGURES[found.aim](found.baseline);
  return (
    <>
      <p class="answer" role={found.is_confirmed ? "status" : undefined}>
        {found.conclusion}
      </p>
      <ol class="proposals">
        {found.proposals.map((proposal, position) => {
          const title = found.is_confirmed ? `Proposal ${position + 1}` : "Best so far";
          const bundle = () => desk.api.proposalBundle(position);
          const play = async () => (played.value = { name: title, bundle: await bundle() });
          return (
            <li
              key={position}
              aria-label={title}
              aria-current={position === chosen}
              onClick={() => choose(position)}
              onFocusIn={() => choose(position)}
            >
              <h3>
                {title}: {FIGURES[found.aim](proposal) ?? "everyone gets out"}
              </h3>
              <small>
                {before && `Against ${before} as it is. `}
                {proposal.gain &&
                  `It gains ${proposal.gain.map((end) => end.toFixed(1)).join(" to ")} s, with 95% confidence.`}
              </small>
              <p>{proposal.description}</p>
              <div class="row wrap">
                <button class="button" onClick={() => void play()}>
                  <Columns2 size={14} /> Play both
                </button>
                <button class="button" onClick={() => void watchRun(bundle)}>
                  <FolderOpen size={14} /> Open it
                </button>
                <DownloadButton
                  label="Save"
                  name={`${fileStem(name)}-${proposal.scenario}`}
                  make={bundle}
                />
              </div>
            </li>
          );
        })}
      </ol>
      {found.rejected.map((sentence) => (
        <p key={sentence} class="note">
          Not proposed: {sentence}
        </p>
      ))}
      {played.value && (
        <PairDialog
          designs={[{ name: "As it is", bundle: baseline }, played.value]}
          onClose={() => (played.value = null)}
        />
      )}
    </>
  );
}
