/** Every way to open a scenario. What was open stays if the new one is refused. */

import { batch } from "@preact/signals";

import { engine } from "../engine/client";
import type { NamedBytes } from "../engine/worker";
import type { Description } from "../generated/types";
import { exampleFiles, FIRST_EXAMPLE } from "./examples";
import { closeDialog, settingsOpen } from "./layout";
import { bookmark, continueWith, findWork, flush, setBookmark, type Work } from "./library";
import { asRefusal, notice, working } from "./notices";
import { changes, description, openings } from "./scenario";

/** No plan or scenario within the limits comes near this. */
const LARGEST_FILE_BYTES = 400e6;

let queue = Promise.resolve(false);

/** Opens one at a time, so that each is saved before the next replaces it. */
function open(
  load: (insist: boolean) => Promise<Description>,
  then?: () => void,
  insist = false,
): Promise<boolean> {
  closeDialog();
  queue = queue.then(async () => {
    try {
      await flush();
      const opened = await working("Preparing the plan", () => load(insist));
      batch(() => {
        description.value = opened;
        openings.value += 1;
        notice.value = null;
      });
      continueWith(null);
      then?.();
      return true;
    } catch (thrown) {
      const { message, can_insist } = asRefusal(thrown);
      const anyway = { label: "Open it and mend it", run: () => void open(load, then, true) };
      notice.value = {
        tone: "error",
        title: "That could not be opened",
        message,
        action: can_insist ? anyway : undefined,
      };
      return false;
    }
  });
  return queue;
}

export async function openExample(id: string): Promise<void> {
  await open(
    async () => engine.open(await exampleFiles(id), false),
    () => {
      setBookmark({ example: id });
      forgetLink();
    },
  );
}

export async function openFiles(files: File[]): Promise<void> {
  if (files.length === 0) return;
  await open(
    async (insist) => engine.open(await Promise.all(files.map(readFile)), insist),
    () => {
      settingsOpen.value = true;
      changes.value += 1;
    },
  );
}

async function readFile(file: File): Promise<NamedBytes> {
  if (file.size > LARGEST_FILE_BYTES)
    throw new Error(`${file.name} is over 400 MB. Scale the plan down or crop it.`);
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/** Sides in metres. */
export async function openBlank(width: number, height: number): Promise<void> {
  await open(() => engine.openBlank(width, height), forgetLink);
}

export async function openWork(work: Work): Promise<boolean> {
  return open(
    async () =>
      engine.open(
        [{ name: "work.muster", bytes: ((await findWork(work.id)) ?? work).bundle }],
        true,
      ),
    () => {
      continueWith(work);
      forgetLink();
    },
  );
}

/** A pasted link is kept, since the address bar does not hold it. */
export async function openPastedLink(link: string): Promise<void> {
  await open(
    () => engine.openLink(link),
    () => (changes.value += 1),
  );
}

/** Opens the link in the address bar, or else what was last open. A broken link opens nothing. */
export async function openAtStart(): Promise<void> {
  if (location.hash) return openAddress();
  const last = bookmark();
  const work = last && "work" in last ? await findWork(last.work) : undefined;
  if (work) await openWork(work);
  else await openExample(last && "example" in last ? last.example : FIRST_EXAMPLE);
}

async function openAddress(): Promise<void> {
  const link = location.href;
  if (location.hash) await open(() => engine.openLink(link));
}

/** Once the scenario differs from the link, a reload should not bring the link back. */
function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

addEventListener("hashchange", () => void openAddress());
changes.subscribe((count) => {
  if (count > 0) forgetLink();
});
