/**
 * Joins the engine's two WebAssembly modules to their glue. The starter holds the state and enough
 * code for the first example. The whole engine takes that state over.
 */

import * as glue from "../generated/muster_web_bg.js";

const GLUE = { "./muster_web_bg.js": glue as unknown as WebAssembly.ModuleImports };

/** The memory of the engine that the glue was last joined to. */
let memory: WebAssembly.Memory | undefined;

type Callable = () => void;

/**
 * Returns the function that puts the whole engine in charge, and gives its memory. If the starter meets code that it
 * lacks before that, it asks `wholeAtOnce`.
 */
export async function start(
  starter: WebAssembly.Module,
  wholeAtOnce: () => WebAssembly.Module,
): Promise<(whole: WebAssembly.Module) => Promise<WebAssembly.Memory>> {
  let complete: WebAssembly.Exports | undefined;
  const adopt = ({ exports }: WebAssembly.Instance) => {
    if (complete) return complete;
    (exports.write_constants as Callable)();
    glue.__wbg_set_wasm(exports);
    return (complete = exports);
  };
  const continuation = (number: number): unknown => {
    const exports = complete ?? adopt(new WebAssembly.Instance(wholeAtOnce(), imports));
    return (exports.continuations as WebAssembly.Table).get(number);
  };
  const { exports } = await WebAssembly.instantiate(starter, { ...GLUE, whole: { continuation } });
  const imports: WebAssembly.Imports = { ...GLUE, starter: exports };
  // The glue keeps its views of an earlier engine's memory until they are detached, as growing does.
  memory?.grow(0);
  memory = exports.memory as WebAssembly.Memory;
  glue.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as Callable)();
  return async (whole) => {
    adopt(await WebAssembly.instantiate(whole, imports));
    return exports.memory as WebAssembly.Memory;
  };
}

/** Loads at the first call, and at a later one only if that failed. */
export function loadOnce(load: () => Promise<void>): () => Promise<void> {
  let loaded: Promise<void> | undefined;
  return () =>
    (loaded ??= load().catch((thrown: unknown) => {
      loaded = undefined;
      throw thrown;
    }));
}
