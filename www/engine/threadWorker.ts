/** One of the threads that share the engine's steps and routes. */

import * as glue from "../generated/muster_web_bg.js";
import { type Board, connect, serve } from "./threads";

/** All that a thread needs. `stack` is the address of the top of its own. */
export interface Enlistment {
  whole: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: Board;
  stack: number;
}

/** The whole engine's least table of JavaScript's objects is smaller than this. */
const TABLE_SIZE = 4096;

async function enlist({ whole, memory, board, stack }: Enlistment): Promise<void> {
  // The engine imports its state. Its only global is the stack pointer.
  const ownState: Partial<Record<WebAssembly.ImportExportKind, WebAssembly.ImportValue>> = {
    memory,
    global: new WebAssembly.Global({ value: "i32", mutable: true }, stack),
    table: new WebAssembly.Table({ element: "externref", initial: TABLE_SIZE }),
  };
  const state = WebAssembly.Module.imports(whole).filter(({ module }) => module === "starter");
  const starter = Object.fromEntries(state.map(({ name, kind }) => [name, ownState[kind]]));
  const imports = { "./muster_web_bg.js": glue, starter } as unknown as WebAssembly.Imports;
  const { exports } = await WebAssembly.instantiate(whole, imports);
  connect(board);
  postMessage("ready");
  serve(board, exports.take_part as () => void);
}

addEventListener(
  "message",
  ({ data }: MessageEvent<Enlistment>) => void enlist(data).catch(reportError),
);
