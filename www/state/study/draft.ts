/** The study that is being put together. */

import { batch, computed, signal } from "@preact/signals";

import { engine } from "../../engine/client";
import type { Reference } from "../../generated/types";
import { fromField, inSeconds } from "../quantity";
import { keepRecord, type Work } from "../library";
import { revisions, description, openings } from "../scenario";
import { desk } from "../../engine/studyClient";

export interface Pinned {
  name: string;
  bundle: Uint8Array;
  /** The name of the variant that it is compared with, if not the first. */
  against?: string | null;
}

const MOST_SEEDS = 1_000_000;

export const title = signal("");
export const pinned = signal<Pinned[]>([]);
/** `values` as typed. */
export const sweeps = signal<{ key: string; values: string }[]>([]);
export const seeds = signal(firstSeeds(20));
/** In seconds, or `null` for none. Until the study has its own, it follows the open scenario's. */
export const ownTarget = signal<number | null | undefined>(undefined);
export const targetTime = computed(() =>
  ownTarget.value === undefined
    ? (description.value?.scenario.target_time ?? null)
    : ownTarget.value,
);

export const shownTitle = computed(() => title.value || `Study of ${pinned.value[0]?.name ?? ""}`);

/** Tells one state of the open scenario from another. */
const openState = computed(() => `${openings.value} ${revisions.value}`);
const settledState = signal("");
/** The open scenario joins the variants, unless it has been pinned or left out as it stands. */
export const includesOpen = computed(
  () =>
    description.value !== null &&
    (pinned.value.length === 0 || openState.value !== settledState.value),
);

export const runCount = computed(() => {
  const variants = pinned.value.length + Number(includesOpen.value);
  return sweeps.value.reduce(
    (runs, { values }) => runs * Math.max(splitValues(values).length, 1),
    variants * seeds.value.length,
  );
});

/** The record that the study is saved to. */
let record: Work | null = null;
/** Published times hold only for the cases that they came with. */
let published: { cases: string; references: Reference[] } | null = null;

function casesNow(): string {
  return JSON.stringify([pinned.value.map(({ name }) => name), sweeps.value]);
}

export function firstSeeds(count: number): number[] {
  return Array.from({ length: Math.min(count, MOST_SEEDS) }, (_, at) => at + 1);
}

export function leaveOpenOut(): void {
  settledState.value = openState.value;
}

export function openName(): string {
  const name = description.value?.scenario.name ?? "";
  const isTaken = (candidate: string) => pinned.value.some((variant) => variant.name === candidate);
  const changed = (number: number): string => {
    const candidate = `${name}, changed${number > 1 ? ` ${number}` : ""}`;
    return isTaken(candidate) ? changed(number + 1) : candidate;
  };
  return isTaken(name) ? changed(1) : name;
}

export async function pinOpen(): Promise<void> {
  const bundle = await engine.bundle();
  batch(() => {
    if (includesOpen.value) pinned.value = [...pinned.value, { name: openName(), bundle }];
    leaveOpenOut();
  });
}

/** Values are parted by commas, or by semicolons where the comma is decimal. */
function splitValues(typed: string): string[] {
  const parts = typed.match(typed.includes(";") ? /[^;]+/g : /(\[[^\]]*\]|\{[^}]*\}|[^,])+/g) ?? [];
  return parts.map((part) => part.trim()).filter((part) => part !== "");
}

/** Makes the study's bundle, and saves it with the user's work. */
export async function compose(): Promise<Uint8Array> {
  if (includesOpen.value) await pinOpen();
  const outline = {
    name: shownTitle.value,
    variants: pinned.value.map(({ name }) => name),
    against: pinned.value.map(
      ({ against }) => pinned.value.find(({ name }) => name === against)?.name ?? null,
    ),
    references: published?.cases === casesNow() ? published.references : [],
    sweeps: sweeps.value
      .filter(({ key, values }) => key + values !== "")
      .map(({ key, values }) => ({
        key: key.trim(),
        values: splitValues(values).map((value) => fromField(inSeconds(value), false)),
      })),
    seeds: seeds.value,
    target_time: targetTime.value,
  };
  const bundle = await desk().compose(
    outline,
    pinned.value.map((variant) => variant.bundle),
  );
  record = await keepRecord(outline.name, bundle, record);
  return bundle;
}

export async function load(bundle: Uint8Array, from: Work | null): Promise<void> {
  const { outline, bundles } = await desk().takeApart(bundle);
  record = from;
  batch(() => {
    title.value = outline.name;
    pinned.value = bundles.map((variant, at) => ({
      name: outline.variants[at] ?? "",
      bundle: variant,
      against: outline.against[at],
    }));
    sweeps.value = outline.sweeps.map(({ key, values }) => ({ key, values: values.join(", ") }));
    seeds.value = outline.seeds;
    ownTarget.value = outline.target_time;
    published = { cases: casesNow(), references: outline.references };
    leaveOpenOut();
  });
}

export function clear(): void {
  record = null;
  batch(() => {
    title.value = "";
    pinned.value = [];
    sweeps.value = [];
    seeds.value = firstSeeds(20);
    ownTarget.value = undefined;
  });
}
