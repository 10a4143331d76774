/** Lets the page's engine use several cores, where the browser allows threads to share memory. */

import { share_work } from "../generated/muster_web_bg.js";
import { connect, newBoard } from "./threads";
import type { Enlistment } from "./threadWorker";

/** More threads than this gain little, since part of each step is done by one. */
const MOST_THREADS = 8;
/** The most pages that the engine's memory is declared to have. */
const MOST_PAGES = 65_536;
const [IMPORTS, MEMORIES] = [2, 5];
const [FUNCTION, TABLE, MEMORY] = [0, 1, 2];
const [HAS_MAXIMUM, IS_SHARED] = [1, 2];

export const CORES = Math.min(navigator.hardwareConcurrency, MOST_THREADS);

export function canShare(): boolean {
  if (!globalThis.crossOriginIsolated || CORES < 2 || typeof Worker === "undefined") return false;
  try {
    // Shared memory cannot move, so all that it may grow to is reserved. Some phones refuse that.
    new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
    return true;
  } catch {
    return false;
  }
}

/** Marks the memory of a module as shared, which takes one bit. So one download serves either way. */
export function withSharedMemory(module: ArrayBuffer): ArrayBuffer {
  const bytes = new Uint8Array(module);
  bytes[limitsOfMemory(bytes)] = HAS_MAXIMUM | IS_SHARED;
  return module;
}

/** Where the flags are of the memory that a module imports or defines. */
function limitsOfMemory(bytes: Uint8Array): number {
  let at = 8;
  const number = () => {
    let value = 0;
    for (let weight = 1, byte = 0x80; byte >= 0x80; weight *= 0x80) {
      byte = bytes[at++] ?? 0;
      value += (byte % 0x80) * weight;
    }
    return value;
  };
  const skip = (count: number) => (at += count);
  while (at < bytes.length) {
    const [section, size] = [number(), number()];
    const end = at + size;
    const entries = section === IMPORTS || section === MEMORIES ? number() : 0;
    for (let entry = 0; entry < entries; entry++) {
      if (section === MEMORIES) return at;
      skip(number());
      skip(number());
      const kind = number();
      if (kind === MEMORY) return at;
      // A function has a type, a global also its mutability, and a table its flags and limits.
      number();
      const flags = kind === FUNCTION ? 0 : number();
      if (kind === TABLE)
        for (let limits = 1 + (flags & HAS_MAXIMUM); limits > 0; limits--) number();
    }
    at = end;
  }
  throw new Error("The engine's file is damaged. Reload the page.");
}

/** Starts the other threads. One that fails to start leaves its share to the rest. */
export function startThreads(
  whole: WebAssembly.Module,
  memory: WebAssembly.Memory,
): Promise<unknown> {
  const board = newBoard();
  connect(board);
  const start = (stack: number) =>
    new Promise((resolve) => {
      const worker = new Worker(new URL("./threadWorker.ts", import.meta.url), { type: "module" });
      worker.onmessage = worker.onerror = resolve;
      worker.postMessage({ whole, memory, board, stack } satisfies Enlistment);
    });
  return Promise.all(Array.from(share_work(CORES - 1), start));
}
