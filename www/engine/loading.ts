/** Fetches the engine for a worker. */

import wholeAddress from "../generated/muster_web_bg.wasm?url";
import starterAddress from "../generated/starter.wasm?url";
import { start } from "./modules";

async function compile(address: string): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${response.url} did not load`);
  // Some file hosts do not know the type, and only the right one may be streamed.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** It holds up the worker alone, and only in the first moments of a visit. */
function wholeAtOnce(): WebAssembly.Module {
  const request = new XMLHttpRequest();
  request.open("GET", wholeAddress, false);
  request.responseType = "arraybuffer";
  request.send();
  return new WebAssembly.Module(request.response as ArrayBuffer);
}

export const starterLoaded = compile(starterAddress).then((starter) => start(starter, wholeAtOnce));

let wholeLoaded: Promise<void> | undefined;

export function loadWhole(): Promise<void> {
  return (wholeLoaded ??= Promise.all([starterLoaded, compile(wholeAddress)]).then(
    ([complete, whole]) => complete(whole),
  ));
}
