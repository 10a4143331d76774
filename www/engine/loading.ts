/** Fetches the engine for a worker. */

import wholeAddress from "../generated/muster_web_bg.wasm?url";
import starterAddress from "../generated/starter.wasm?url";
import { fetchModule } from "./fetching";
import { loadOnce, start } from "./modules";
import { canShare, startThreads, withSharedMemory } from "./sharing";

/** Other workers have a core each already. */
const adapt = self.name === "engine" && canShare() ? withSharedMemory : undefined;

/** It holds up the worker alone, and only in the first moments of a visit. */
function wholeAtOnce(): WebAssembly.Module {
  const request = new XMLHttpRequest();
  request.open("GET", wholeAddress, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
    const bytes = request.response as ArrayBuffer;
    return new WebAssembly.Module(adapt?.(bytes) ?? bytes);
  } catch {
    // The call that needed it is cut short, which is as bad as a trap.
    throw new WebAssembly.RuntimeError("the rest of the engine did not load");
  }
}

const starter = fetchModule(starterAddress, adapt);
export const starterLoaded = starter.then((module) => start(module, wholeAtOnce));

let unshared: [starter: WebAssembly.Module, whole: WebAssembly.Module] | undefined;

/** The engine's modules, once both have loaded, unless threads share their memory. */
export function unsharedModules(): typeof unshared {
  return unshared;
}

export const loadWhole = loadOnce(async () => {
  const [complete, whole] = await Promise.all([starterLoaded, fetchModule(wholeAddress, adapt)]);
  const memory = await complete(whole);
  if (adapt) await startThreads(whole, memory);
  else unshared = [await starter, whole];
});
