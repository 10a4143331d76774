/** Serves a copy of the built site by the package's own command, so that a test can change or stop it. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { join } from "node:path";

export async function serveCopy(folder: string, port = "0") {
  for (const part of ["dist", "lib/api"])
    cpSync(part, join(folder, part), { recursive: true, force: false });
  const server = spawn("node", [
    join(folder, "lib/api/serve.js"),
    "--host",
    "127.0.0.1",
    "--port",
    port,
  ]);
  const [address] = /http\S+/.exec(String(await once(server.stdout, "data"))) ?? [""];
  const stop = async () => {
    if (server.kill()) await once(server, "exit");
  };
  return { address, stop };
}
