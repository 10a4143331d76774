/** Fetches a WebAssembly module. It stands apart from the engine's glue, which an importer does without. */

export async function fetchModule(address: string | URL): Promise<WebAssembly.Module> {
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok)
    throw new Error(`${String(address)} did not load. Check the connection, and try again.`);
  // Some file hosts do not know the type, and only the right one may be streamed.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
