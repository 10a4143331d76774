/** The open scenario, and the ways to change it. A change that is refused leaves it as it was. */

import { batch, computed, signal } from "@preact/signals";

import { engine } from "../engine/client";
import type { NamedBytes } from "../engine/worker";
import type { Description, Parameter, Refusal } from "../generated/types";
import { exampleFiles } from "./examples";
import { asRefusal, notice, working } from "./notices";

/** No plan or scenario within the limits comes near this. */
const LARGEST_FILE_BYTES = 400e6;

export const description = signal<Description | null>(null);
export const parameters = signal<Parameter[]>([]);
export const settingsOpen = signal(false);
/** Counts the scenarios opened, so that views can tell a new one from a changed one. */
export const openings = signal(0);

export const values = computed(() => new Map(description.value?.values));
export const headCount = computed(
  () => description.value?.scenario.spawns.reduce((sum, zone) => sum + zone.count, 0) ?? 0,
);

export async function openExample(id: string): Promise<void> {
  await open(() => exampleFiles(id), { showSettings: false });
}

export async function openFiles(files: File[]): Promise<void> {
  if (files.length > 0) await open(() => Promise.all(files.map(readFile)), { showSettings: true });
}

async function readFile(file: File): Promise<NamedBytes> {
  if (file.size > LARGEST_FILE_BYTES)
    throw new Error(`${file.name} is over 400 MB. Scale the plan down or crop it.`);
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

async function open(
  read: () => Promise<NamedBytes[]>,
  options: { showSettings: boolean; insist?: boolean },
): Promise<void> {
  try {
    const opened = await working("Preparing the plan", async () =>
      engine.open(await read(), options.insist ?? false),
    );
    batch(() => {
      description.value = opened;
      openings.value += 1;
      notice.value = null;
      if (options.showSettings) settingsOpen.value = true;
    });
  } catch (thrown) {
    const { message, can_insist } = asRefusal(thrown);
    const anyway = {
      label: "Open it and mend it",
      run: () => void open(read, { ...options, insist: true }),
    };
    notice.value = {
      tone: "error",
      title: "That could not be opened",
      message,
      action: can_insist ? anyway : undefined,
    };
  }
}

/** `value` is written as in a scenario file. Returns why it was refused, if it was. */
export async function set(key: string, value: string, insist = false): Promise<Refusal | null> {
  try {
    description.value = await working("Preparing the plan", () => engine.set(key, value, insist));
    return null;
  } catch (thrown) {
    return asRefusal(thrown);
  }
}
