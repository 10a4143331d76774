/** One of the threads of a study, an assessment or a search. Each core gets one for runs, and one more gathers the findings. */

import { expose } from "comlink";

import { loadWhole } from "./loading";
import {
  AssessmentSession,
  CaseSession,
  SearchSession,
  StudySession,
  TrialSession,
} from "../generated/muster_web_bg.js";
import type {
  Brief,
  CaseRun,
  CaseTitle,
  Improvements,
  Job,
  Outcome,
  Outline,
  TitleBlock,
  Trial,
  TrialJob,
} from "../generated/types";

let open: StudySession | undefined;

function desk(): StudySession {
  if (!open) throw new Error("No study is open.");
  return open;
}

let assessment: AssessmentSession | undefined;
let openCase: CaseSession | undefined;

function ship(): AssessmentSession {
  if (!assessment) throw new Error("No assessment is open.");
  return assessment;
}

let search: SearchSession | undefined;
let trials: TrialSession | undefined;

function searching(): SearchSession {
  if (!search) throw new Error("No search is open.");
  return search;
}

const api = {
  load: loadWhole,

  async ofLosses(bundle: Uint8Array, runs: number): Promise<Uint8Array> {
    await loadWhole();
    return StudySession.of_losses(bundle, runs);
  },

  /** A zip of a report's figures and tables. */
  async reportParts(report: string): Promise<Uint8Array> {
    await loadWhole();
    return StudySession.report_parts(report);
  },

  async compose(outline: Outline, bundles: Uint8Array[]): Promise<Uint8Array> {
    await loadWhole();
    return StudySession.compose(outline, bundles);
  },

  /** The parts that `compose` would make this bundle from. */
  async takeApart(bundle: Uint8Array): Promise<{ outline: Outline; bundles: Uint8Array[] }> {
    await loadWhole();
    return once(bundle, (study) => ({
      outline: study.outline(),
      bundles: study.variant_bundles(),
    }));
  },

  link: (bundle: Uint8Array, page: string): string => once(bundle, (study) => study.link(page)),

  /** Returns the name of each case. */
  async open(bundle: Uint8Array): Promise<string[]> {
    await loadWhole();
    const next = new StudySession(bundle);
    open?.free();
    open = next;
    return open.labels();
  },

  /** Returns the new name of each case. */
  relabel(title: string, variants: string[], targetTime: number | null): string[] {
    desk().relabel(title, variants, targetTime);
    return desk().labels();
  },

  check: (): string[] => desk().check(),
  run: (run: number): Outcome => desk().run(run),
  add: (outcome: Outcome): void => desk().add(outcome),
  panel: (chosen: number, against?: number): string => desk().panel(chosen, against),
  runBundle: (run: number): Uint8Array => desk().run_bundle(run),
  report: (page: string, title: TitleBlock): string => desk().report(page, title),
  runsCsv: (): Uint8Array => desk().runs_csv(),
  casesCsv: (): Uint8Array => desk().cases_csv(),

  async openAssessment(bundle: Uint8Array, mostRuns?: number): Promise<void> {
    await loadWhole();
    assessment = new AssessmentSession(bundle, mostRuns);
  },

  /** Returns the runs that are needed after this one. */
  addCaseRun(run: CaseRun): Job[] {
    ship().add(run);
    return ship().jobs();
  },

  jobs: (): Job[] => ship().jobs(),
  assessmentSoFar: (): { html: string; titles: CaseTitle[] } => ({
    html: ship().panel(),
    titles: ship().cases(),
  }),
  caseBundle: (number: number): Uint8Array => ship().case_bundle(number),
  assessmentReport: (page: string, title: TitleBlock): string => ship().report(page, title),
  assessmentCsv: (): Uint8Array => ship().runs_csv(),

  async openCase(bundle: Uint8Array): Promise<void> {
    await loadWhole();
    // The case before gives its memory up first.
    openCase?.free();
    openCase = undefined;
    openCase = new CaseSession(bundle);
  },

  runCase(job: Job): CaseRun {
    if (!openCase) throw new Error("No case is open.");
    return openCase.run(job);
  },

  async openSearch(bundle: Uint8Array, brief: Brief): Promise<void> {
    await loadWhole();
    search = new SearchSession(bundle, brief);
  },

  /** Adds a run, if one is given. `expected` is about how many the whole search takes. */
  searchSoFar(trial?: Trial): { jobs: TrialJob[]; findings: Improvements; expected: number } {
    const own = searching();
    if (trial) own.add(trial);
    return { jobs: own.jobs(), findings: own.findings(), expected: own.expected_runs() };
  },

  proposalBundle: (position: number): Uint8Array => searching().proposal_bundle(position),
  searchReport: (page: string, title: TitleBlock): string => searching().report(page, title),

  async openTrials(bundle: Uint8Array): Promise<void> {
    await loadWhole();
    trials = new TrialSession(bundle);
  },

  runTrial(job: TrialJob): Trial {
    if (!trials) throw new Error("No design is open.");
    return trials.run(job);
  },
};

function once<T>(bundle: Uint8Array, read: (study: StudySession) => T): T {
  const study = new StudySession(bundle);
  try {
    return read(study);
  } finally {
    study.free();
  }
}

export type StudyWorker = typeof api;
expose(api);
