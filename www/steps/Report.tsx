/** All that leaves the page: the reports, the data of a run, and the link. */

import { Download, Play, Share2 } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";

import { count } from "../format";
import type { Description } from "../generated/types";
import { SearchFiles } from "../improve/ImproveView";
import { isShip } from "../state/drill";
import { dialog, openTab, type StudyTab } from "../state/layout";
import * as assessing from "../state/study/assessing";
import { clear, includesOpen, pinned } from "../state/study/draft";
import * as improving from "../state/study/improving";
import * as running from "../state/study/running";
import { AssessmentFiles } from "../study/AssessmentView";
import { RunButton } from "../study/Builder";
import { hasEnded, inWords } from "../study/Heading";
import { TitleFields } from "../study/ReportFiles";
import { StudyFiles } from "../study/StudyView";
import { Group } from "../widgets/Group";
import { Warning } from "../widgets/Warning";

const MOST_NAMED = 3;

export function Report({ open }: { open: Description }): JSX.Element {
  const hasSearch = improving.search.value !== null;
  const hasAssessment = assessing.assessed.value !== null;
  // What has been worked out comes before what could be.
  return (
    <>
      <p class="lead">A report is one file, with its figures, assumptions and warnings.</p>
      {hasSearch && <OfSearch />}
      {hasAssessment && <OfAssessment />}
      <OfStudy />
      {!hasSearch && <OfSearch />}
      {!hasAssessment && isShip.value && <OfAssessment />}
      <Group title="Title block of the report" gist="Project, client, author and date" closed>
        <TitleFields />
      </Group>
      <Group title="Data and the link" help="sharing">
        <button
          class="link-button"
          disabled={open.blocking_error !== null}
          onClick={() => (dialog.value = "download")}
        >
          <Download size={14} /> Tables, trajectories, picture and video
        </button>
        <button class="link-button" onClick={() => (dialog.value = "share")}>
          <Share2 size={14} /> The link, and the scenario's files
        </button>
      </Group>
    </>
  );
}

/** Earlier variants may be of another client's building. Their study stays under Open. */
function studyOpenAlone(): void {
  clear();
  void running.runStudy();
}

function OfStudy(): JSX.Element {
  const [progress, labels] = [running.progress.value, running.labels.value];
  const more = labels.length > MOST_NAMED ? ` and ${count(labels.length - MOST_NAMED)} more` : "";
  return (
    <Card
      title="Evacuation analysis"
      purpose="How long it takes over many runs, and how sure that is."
      subject={labels.length > 0 ? labels.slice(0, MOST_NAMED).join("; ") + more : undefined}
      tab="study"
      way={progress ? "See the findings" : "Choose the runs"}
      progress={progress}
      problem={running.problem.value}
      isOutdated={includesOpen.value}
      files={<StudyFiles />}
    >
      {pinned.value.length === 0 || running.isBusy(progress) ? (
        <RunButton />
      ) : (
        <button class={includesOpen.value ? "button primary" : "button"} onClick={studyOpenAlone}>
          <Play size={14} /> Study the open plan anew
        </button>
      )}
    </Card>
  );
}

function OfSearch(): JSX.Element {
  const progress = improving.progress.value;
  return (
    <Card
      title="Proposed improvements"
      purpose="The changes that help most, and what each gains."
      subject={improving.search.value?.name}
      tab="improve"
      way={progress ? "See the proposals" : "Search for them"}
      progress={progress}
      problem={improving.problem.value}
      isOutdated={improving.isOutdated.value}
      files={<SearchFiles />}
    />
  );
}

function OfAssessment(): JSX.Element {
  const progress = assessing.progress.value;
  return (
    <Card
      title="IMO's assessment"
      purpose="The cases of MSC.1/Circ.1533, and their verdict."
      subject={assessing.assessed.value?.name}
      tab="assessment"
      way={progress ? "See the cases" : "Go to the assessment"}
      progress={progress}
      problem={assessing.problem.value}
      isOutdated={assessing.isOutdated.value}
      files={<AssessmentFiles />}
    />
  );
}

interface CardProps {
  title: string;
  purpose: string;
  /** What the findings are of, once there are any. */
  subject: string | undefined;
  /** Where they are worked out, and the words that lead there. */
  tab: StudyTab;
  way: string;
  progress: running.Progress | null;
  problem: string | null;
  isOutdated: boolean;
  files: ComponentChildren;
  children?: ComponentChildren;
}

function Card(props: CardProps): JSX.Element {
  const { title, purpose, subject, tab, way, progress, problem, isOutdated, files } = props;
  return (
    <section class="card" aria-label={title}>
      <h3>{title}</h3>
      <p>{subject === undefined ? purpose : `Of ${subject}.`}</p>
      {progress && <small>{inWords(progress, tab === "improve")}</small>}
      {progress?.state === "running" && (
        <progress aria-label="Runs done" value={progress.done} max={progress.total} />
      )}
      {problem && (
        <p class="refusal" role="alert">
          {problem}
        </p>
      )}
      {subject !== undefined && isOutdated && (
        <Warning>What is open now differs from what these runs were of.</Warning>
      )}
      <div class="row wrap">
        {progress && hasEnded(progress) && files}
        {props.children}
        <button class="link-button" onClick={() => openTab(tab)}>
          {way}
        </button>
      </div>
    </section>
  );
}
