/** IMO's assessment of the open ship: its start, its progress, its cases and its findings. */

import "../styles/drill.css";

import { Eye } from "lucide-preact";
import type { JSX } from "preact";

import { fileStem } from "../download";
import { AssessButtons } from "../panels/drill/AssessButtons";
import { isShip } from "../state/drill";
import { openTab } from "../state/layout";
import { openExample, watchRun } from "../state/opening";
import {
  assessed,
  cancel,
  cases,
  findingsHtml,
  FIRST_LOOK,
  isOutdated,
  problem,
  progress,
} from "../state/study/assessing";
import { isBusy } from "../state/study/running";
import { DownloadButton } from "../widgets/DownloadButton";
import { IconButton } from "../widgets/IconButton";
import { Warning } from "../widgets/Warning";
import { Heading } from "./Heading";
import { ReportFiles } from "./ReportFiles";

export function AssessmentForm(): JSX.Element {
  return (
    <div class="builder assessment">
      <p>
        The cases of MSC.1/Circ.1533 are built from the uses of the ship's spaces. Each gets 50
        runs, and more until it converges. A first look gives each {FIRST_LOOK}, and no verdict.
      </p>
      <p>
        A large ship can take an hour or more. Cases 3 and 4 join the table once 1 and 2 are over,
        since they degrade the zone that was slowest in those.
      </p>
      {isBusy(progress.value) ? (
        <button class="button" onClick={cancel}>
          Cancel
        </button>
      ) : (
        <AssessButtons />
      )}
      <Cases />
    </div>
  );
}

export function AssessmentView(): JSX.Element {
  return (
    <section class="findings" aria-label="Findings">
      {problem.value && <Problem message={problem.value} />}
      {!progress.value && <Invitation />}
      {progress.value && (assessed.value || !problem.value) && (
        <Heading progress={progress.value} files={<AssessmentFiles />} />
      )}
      {isOutdated.value && (
        <Warning>
          These findings are of {assessed.value?.name} as it was when the runs began. Assess again
          for what is open now.
        </Warning>
      )}
      <div class="assessed" dangerouslySetInnerHTML={{ __html: findingsHtml.value }} />
    </section>
  );
}

async function openExampleShip(): Promise<void> {
  await openExample("cruise-night");
  openTab("assessment");
}

function Invitation(): JSX.Element {
  return (
    <div class="invitation">
      <h2>Does the ship meet the standard?</h2>
      <p>
        The assessment times the assembly by night and by day, with the ship whole and with its
        slowest zone degraded, and then the embarkation.
      </p>
      <p>It needs a use for every space, and at least one assembly station.</p>
      {!isShip.value && (
        <p>
          The open plan has no ship's spaces yet.{" "}
          <button class="link-button" onClick={() => void openExampleShip()}>
            Try it on the example Cruise ship by night
          </button>
        </p>
      )}
    </div>
  );
}

function Problem({ message }: { message: string }): JSX.Element {
  return (
    <div class="invitation">
      <h2>The ship cannot be assessed yet</h2>
      <p class="refusal" role="alert">
        {message}
      </p>
      <p>Uses are under Plan, Ship and Spaces. A station is painted as an area.</p>
      <div class="row wrap">
        <button class="button" onClick={() => openTab("ship")}>
          Give the spaces their uses
        </button>
        <button class="button" onClick={() => openTab("drawing")}>
          Paint on the plan
        </button>
      </div>
    </div>
  );
}

export function AssessmentFiles(): JSX.Element | null {
  if (!assessed.value) return null;
  const [stem, { api }] = [fileStem(assessed.value.name), assessed.value.desk];
  return (
    <>
      <ReportFiles
        stem={`${stem}-assessment`}
        write={(page, title) => api.assessmentReport(page, title)}
      />
      <DownloadButton
        label="Runs (.csv)"
        name={`${stem}-assessment-runs.csv`}
        make={() => api.assessmentCsv()}
      />
    </>
  );
}

function Cases(): JSX.Element | null {
  if (!assessed.value) return null;
  const [stem, { api }] = [fileStem(assessed.value.name), assessed.value.desk];
  return (
    <section>
      <h2>Each case as a scenario</h2>
      {cases.value.map(({ number, title }) => (
        <div key={number} class="row wrap case" role="group" aria-label={title}>
          <span>{title}</span>
          <IconButton
            icon={Eye}
            label={`Watch case ${number}`}
            onClick={() => void watchRun(() => api.caseBundle(number))}
          />
          <DownloadButton
            label={`Save case ${number}`}
            name={`${stem}-case-${number}.muster`}
            make={() => api.caseBundle(number)}
          />
        </div>
      ))}
    </section>
  );
}
