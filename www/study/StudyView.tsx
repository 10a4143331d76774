/** A study's progress and findings. */

import type { JSX } from "preact";

import { fileStem } from "../download";
import { watchRun } from "../state/opening";
import { DownloadButton } from "../widgets/DownloadButton";
import { Warning } from "../widgets/Warning";
import { Heading } from "./Heading";
import { ReportFiles } from "./ReportFiles";
import { title } from "../state/study/draft";
import {
  againstCase,
  chosenCase,
  findingsHtml,
  labels,
  problem,
  progress,
  warnings,
} from "../state/study/running";
import { desk } from "../engine/studyClient";

export function StudyView(): JSX.Element {
  return (
    <section class="findings" aria-label="Findings">
      {problem.value && (
        <p class="refusal" role="alert">
          {problem.value}
        </p>
      )}
      {progress.value ? (
        <Heading progress={progress.value} files={<StudyFiles />}>
          {labels.value.length > 2 && <Against />}
        </Heading>
      ) : (
        <Invitation />
      )}
      {warnings.value.map((warning) => (
        <Warning key={warning}>{warning}</Warning>
      ))}
      <div onClick={follow} dangerouslySetInnerHTML={{ __html: findingsHtml.value }} />
    </section>
  );
}

function follow({ target }: MouseEvent): void {
  const { case: chosen, run } = (target as Element).closest("button")?.dataset ?? {};
  if (chosen) chosenCase.value = Number(chosen);
  if (run) void watchRun(() => desk().runBundle(Number(run)));
}

function Invitation(): JSX.Element {
  return (
    <div class="invitation">
      <h2>One run is an anecdote</h2>
      <p>
        A study runs the scenario on many seeds, on every core of this machine, and tells how long
        it takes and how sure that is.
      </p>
      <p>To see whether a change helps, pin the plan, edit it, and come back to Check.</p>
      <p>A study from a link or a file gives the same results here as it gave its sender.</p>
    </div>
  );
}

export function StudyFiles(): JSX.Element {
  const stem = fileStem(title.value || "study");
  return (
    <>
      <ReportFiles stem={stem} write={(page, block) => desk().report(page, block)} />
      <DownloadButton label="Runs (.csv)" name={`${stem}-runs.csv`} make={() => desk().runsCsv()} />
      <DownloadButton
        label="Cases (.csv)"
        name={`${stem}-cases.csv`}
        make={() => desk().casesCsv()}
      />
    </>
  );
}

function Against(): JSX.Element {
  const choose = ({ selectedIndex }: HTMLSelectElement) =>
    (againstCase.value = selectedIndex === 0 ? null : selectedIndex - 1);
  return (
    <select
      class="button against"
      aria-label="Compare with"
      value={againstCase.value ?? ""}
      onChange={(event) => choose(event.currentTarget)}
    >
      <option value="">Compare as the study says</option>
      {labels.value.map((label, position) => (
        <option key={label} value={position}>
          Compare with {label}
        </option>
      ))}
    </select>
  );
}
