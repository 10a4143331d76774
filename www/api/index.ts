/** Runs Muster's scenarios in Node or in any page, with the results of the page and the command line. */

import { fetchModule } from "../engine/fetching.js";
import { loadOnce, start } from "../engine/modules.js";
import { Rerun } from "../generated/muster_web_bg.js";
import type { Refusal, Summary } from "../generated/types/index.js";

export type { Summary };

/**
 * A share link, or files by their names: a scenario with its pictures, a bundle, a bare picture or a
 * room matrix.
 */
export type Input = string | Record<string, string | Uint8Array>;

export interface Options {
  /** Dotted keys to change, such as `seed`. A string is written as in a scenario file. */
  set?: Record<string, string | number | boolean>;
  /** Is told the simulated second, many times a second. */
  onProgress?: (time: number) => void;
  signal?: AbortSignal;
}

/** The work between two pauses, in which the caller's own events get their turn. */
const PERSON_STEPS = 100_000;

let ready = loadOnce(load);
/** Counts the engines that have failed. Each is replaced by a new one. */
let failures = 0;

async function compile(address: URL): Promise<WebAssembly.Module> {
  // Node's fetch reads no files. The name is kept from bundlers, which have no such module.
  const reader = "node:fs/promises";
  if (address.protocol === "file:") {
    const files = (await import(
      /* @vite-ignore */ /* webpackIgnore: true */ reader
    )) as typeof import("node:fs/promises");
    return WebAssembly.compile(await files.readFile(address));
  }
  return fetchModule(address);
}

async function load(): Promise<void> {
  const [starter, whole] = await Promise.all([
    compile(new URL("../generated/starter.wasm", import.meta.url)),
    compile(new URL("../generated/muster_web_bg.wasm", import.meta.url)),
  ]);
  await (
    await start(starter, () => whole)
  )(whole);
}

function open(input: Input, settings: NonNullable<Options["set"]>): Rerun {
  const [link, files] = typeof input === "string" ? [input, {}] : [undefined, input];
  const bytes = (content: string | Uint8Array) =>
    typeof content === "string" ? new TextEncoder().encode(content) : content;
  const contents = Object.values(files).map(bytes);
  return Rerun.open(
    Object.keys(files),
    contents,
    link,
    Object.keys(settings),
    Object.values(settings).map(String),
  );
}

/** Calls the engine. A trap or an overflow of its stack leaves its memory in no known state. */
function guarded<T>(call: () => T): T {
  try {
    return call();
  } catch (thrown) {
    if (!(thrown instanceof Error)) throw new Error((thrown as Refusal).message, { cause: thrown });
    if (!(thrown instanceof WebAssembly.RuntimeError || thrown instanceof RangeError)) throw thrown;
    [failures, ready] = [failures + 1, loadOnce(load)];
    throw new Error(
      "The engine stopped, most likely for lack of memory. Use a smaller plan or crowd.",
      { cause: thrown },
    );
  }
}

/** Runs a scenario to its end. It rejects bad input with an error that names the cause. */
export async function run(input: Input, options: Options = {}): Promise<Summary> {
  // If another run makes the engine fail, this one starts again on the next, with the same result.
  for (;;) {
    const summary = await runOnOneEngine(input, options);
    if (summary) return summary;
  }
}

/** Gives nothing if the engine fails in another run meanwhile. */
async function runOnOneEngine(
  input: Input,
  { set = {}, onProgress, signal }: Options,
): Promise<Summary | undefined> {
  const failuresBefore = failures;
  const isSound = () => failures === failuresBefore;
  await ready();
  if (!isSound()) return undefined;
  const evacuation = guarded(() => open(input, set));
  try {
    for (let milliseconds = 0; isSound();) {
      signal?.throwIfAborted();
      const started = performance.now();
      const hasEnded = guarded(() => evacuation.advance(PERSON_STEPS));
      milliseconds += performance.now() - started;
      onProgress?.(evacuation.time());
      if (hasEnded)
        return { ...guarded(() => evacuation.summary()), stepping_seconds: milliseconds / 1000 };
      await new Promise((resolve) => setTimeout(resolve));
    }
    return undefined;
  } finally {
    // The garbage collector must not free the old engine's object in the new one's memory.
    if (isSound()) evacuation.free();
    else (evacuation as unknown as { __destroy_into_raw(): number }).__destroy_into_raw();
  }
}
