/** Every way to open a scenario. What was open stays if the new one is refused. */

import { batch, signal } from "@preact/signals";

import { engine } from "../engine/client";
import type { SourceFile } from "../engine/importWorker";
import type { NamedContent, Opened } from "../engine/worker";
import type { Description } from "../generated/types";
import { leaveOpenOut, load as loadStudy, pinned } from "./study/draft";
import { forget, runStudy } from "./study/running";
import { named } from "./dropped";
import { exampleFiles, FIRST_EXAMPLE, isExample } from "./examples";
import { layOnPlan } from "./fire";
import { closeDialog, expectOpening, isEmbedded, openTab, showOpened } from "./layout";
import { bookmark, continueWith, findWork, flush, setBookmark, type Work } from "./library";
import { asRefusal, notice, working } from "./notices";
import { changes, description, openBundle, openings, restoreBy, undo } from "./scenario";

import { showViewOf } from "./view/sharing";

interface Opening {
  /** The results of FDS, if it turns out to be those. They go on the open plan. */
  fire?: () => Promise<NamedContent[] | null>;
  /** The files to import, if it turns out to be an import. */
  sources?: () => Promise<SourceFile[] | null>;
  load: (insist: boolean) => Promise<Opened>;
  /** What to do once a scenario has opened, once a study has, or once an import has. */
  thenScenario?: () => void;
  thenStudy?: () => void;
  thenImport?: () => void;
  /** The record that it comes from. */
  from?: Work;
  needsOnlyStarter?: boolean;
}

/** Whether what is open is what a first visit opens. */
export const isFirstExample = signal(false);

let queue: Promise<unknown> = Promise.resolve();
let latest = new AbortController();
let hasOpened = false;

/** Opens one at a time, so that each is saved before the next replaces it. */
export function inTurn<T>(job: () => Promise<T>): Promise<T> {
  const done = queue.then(job);
  queue = done.catch(() => undefined);
  return done;
}

/** Cancels an import that is under way, since the user has chosen something else. */
export function supersede(): AbortController {
  latest.abort();
  expectOpening();
  return (latest = new AbortController());
}

/** Opens what the user has chosen. */
async function open(opening: Opening, insist = false): Promise<void> {
  closeDialog();
  const job = supersede();
  await inTurn(() => openNow(opening, insist, job));
}

async function openNow(opening: Opening, insist: boolean, job = latest): Promise<void> {
  try {
    if (!opening.needsOnlyStarter) await working("Loading", () => engine.loadWhole());
    const fire = opening.fire && (await working("Loading", opening.fire));
    if (fire) {
      await openFire(fire);
      return;
    }
    const sources = opening.sources && (await working("Loading", opening.sources));
    if (sources) {
      const { importFiles } = await working("Loading", () => import("./importing/importing"));
      // It takes a turn of its own once the files have been read.
      const before = openings.value;
      void importFiles(sources, job).then(
        () => openings.value > before && !job.signal.aborted && opening.thenImport?.(),
      );
      return;
    }
    await flush();
    const opened = await working("Preparing the plan", () => opening.load(insist));
    hasOpened = true;
    if ("study" in opened) {
      await showStudy(opened.study, opening.from ?? null);
      if (opened.warnings.length > 0) {
        const message = opened.warnings.join(" ");
        notice.value = { tone: "info", title: "Check the study's files", message };
      }
      opening.thenStudy?.();
    } else {
      show(opened);
      restoreBy(() => opening.load(insist));
      continueWith(opening.from ?? null);
      opening.thenScenario?.();
    }
  } catch (thrown) {
    const { message, can_insist } = asRefusal(thrown);
    const anyway = { label: "Open it and mend it", run: () => void open(opening, true) };
    notice.value = {
      tone: "error",
      title: "That could not be opened",
      message,
      action: can_insist ? anyway : undefined,
    };
  }
}

/** Lays FDS's results on the open plan. That may be another building, so the plan of FDS's own input is offered. */
export async function openFire(files: NamedContent[]): Promise<void> {
  const input = files.find(({ name }) => /\.fds$/i.test(name));
  const label = "Take the plan from this FDS run instead";
  let laidAt: number | null = null;
  const takePlan = async (from: NamedContent) => {
    // The earlier plan stays under Open, and should not keep another building's fire.
    if (changes.value === laidAt) await undo();
    await openWithFire(from, files);
  };
  const isLaid = await layOnPlan(files, input && { label, run: () => void takePlan(input) });
  if (isLaid) laidAt = changes.value;
}

async function openWithFire(input: NamedContent, files: NamedContent[]): Promise<void> {
  await open({
    sources: async () => engine.sources([input]),
    load: (insist) => engine.open([input], insist),
    thenImport: () => void layOnPlan(files),
  });
}

export function show(opened: Description): void {
  hasOpened = true;
  batch(() => {
    description.value = opened;
    openings.value += 1;
    notice.value = null;
    isFirstExample.value = false;
    showOpened();
  });
}

/** The stage gets the study's first variant, so that an edit there is one of the study's plan. */
async function showStudy(bundle: Uint8Array, from: Work | null): Promise<void> {
  forget();
  await loadStudy(bundle, from);
  const [variant] = pinned.value;
  const first = variant && (await openBundle(variant.bundle));
  if (first && !("study" in first)) {
    show(first);
    restoreBy(() => openBundle(variant.bundle));
  }
  continueWith(null);
  leaveOpenOut();
  openTab("study");
}

export async function watchRun(bundle: () => Promise<Uint8Array>): Promise<void> {
  await open({ load: async () => openBundle(await bundle()), thenScenario: leaveOpenOut });
}

export async function openExample(id: string): Promise<void> {
  await open(fromExample(id));
}

function fromExample(id: string): Opening {
  return {
    load: async () => engine.open(await exampleFiles(id), false),
    thenScenario: () => {
      isFirstExample.value = id === FIRST_EXAMPLE;
      setBookmark({ example: id });
      forgetLink();
    },
    thenStudy: () => void runStudy(),
    needsOnlyStarter: id === FIRST_EXAMPLE,
  };
}

export async function openFiles(files: File[]): Promise<void> {
  if (files.length > 0) await openFound(() => Promise.resolve(files.map(named)));
}

/** Opens the files that `find` comes up with. */
export async function openFound(find: () => Promise<NamedContent[]>): Promise<void> {
  let found: Promise<NamedContent[]> | undefined;
  const files = () => (found ??= find());
  await open({
    fire: async () => ((await engine.areOfAFire(await files())) ? files() : null),
    sources: async () => engine.sources(await files()),
    load: async (insist) => engine.open(await files(), insist),
    thenScenario: () => (changes.value += 1),
  });
}

/** Sides in metres. */
export async function openBlank(width: number, height: number): Promise<void> {
  await open({ load: () => engine.openBlank(width, height), thenScenario: forgetLink });
}

export async function openWork(work: Work): Promise<void> {
  await open(fromWork(work));
}

function fromWork(work: Work): Opening {
  return {
    load: () => openBundle(work.bundle, work.history),
    thenScenario: forgetLink,
    from: work,
  };
}

/** A pasted link is kept, since the address bar does not hold it. */
export async function openPastedLink(link: string): Promise<void> {
  await open({
    load: () => engine.openLink(link),
    thenScenario: () => {
      changes.value += 1;
      showViewOf(link);
    },
  });
}

/** The page takes input while the engine loads, so this leaves a dialog or an earlier choice alone. */
export async function openAtStart(): Promise<void> {
  const opening = await firstOpening();
  await inTurn(async () => {
    if (hasOpened) return;
    // If an earlier choice was refused, the user still has to read why.
    const refusal = notice.value;
    await openNow(opening, false);
    if (refusal) notice.value = refusal;
  });
}

/** The link or the example in the address bar, or else what was last open. A broken link opens nothing. */
async function firstOpening(): Promise<Opening> {
  if (location.hash) return fromAddress(location.href);
  const example = new URLSearchParams(location.search).get("example");
  if (example !== null || isEmbedded) return fromExample(example ?? FIRST_EXAMPLE);
  const last = bookmark();
  const work = last && "work" in last ? await findWork(last.work) : undefined;
  if (work) return fromWork(work);
  return fromExample(
    last && "example" in last && isExample(last.example) ? last.example : FIRST_EXAMPLE,
  );
}

function fromAddress(link: string): Opening {
  return { load: () => engine.openLink(link), thenScenario: () => showViewOf(link) };
}

/** Once the scenario differs from the link, a reload should not bring the link back. */
function forgetLink(): void {
  if (!isEmbedded) history.replaceState(null, "", location.pathname);
}

// The event has the link even if a change that ended meanwhile has cleared the address.
addEventListener("hashchange", ({ newURL }) => {
  if (new URL(newURL).hash) void open(fromAddress(newURL));
});
changes.subscribe((count) => {
  if (count > 0) forgetLink();
});
