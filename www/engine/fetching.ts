/** Fetches a WebAssembly module. It stands apart from the engine's glue, which an importer does without. */

/** `adapt` changes the module's bytes before they are compiled. */
export async function fetchModule(
  address: string | URL,
  adapt?: (bytes: ArrayBuffer) => ArrayBuffer,
): Promise<WebAssembly.Module> {
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok)
    throw new Error(`${String(address)} did not load. Check the connection, and try again.`);
  if (adapt) return WebAssembly.compile(adapt(await response.arrayBuffer()));
  // Some file hosts do not know the type, and only the right one may be streamed.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
