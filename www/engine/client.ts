/** The page's end of the line to the engine's thread. */

import { transfer, wrap } from "comlink";

import type { Connect, Engine, EngineEvent } from "./worker";

const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
const commands = new MessageChannel();
const events = new MessageChannel();

/** Calls wait in line until the engine has loaded. */
export const engine = wrap<Engine>(commands.port1);

export const engineReady: Promise<void> = new Promise((resolve, reject) => {
  worker.addEventListener("error", () => reject(new Error("its script did not load")));
  const ports = [commands.port2, events.port2] as const;
  wrap<Connect>(worker)(transfer(ports[0], [ports[0]]), transfer(ports[1], [ports[1]])).then(
    resolve,
    reject,
  );
});

export function onEngineEvent(listener: (event: EngineEvent) => void): void {
  events.port1.addEventListener("message", (message: MessageEvent<EngineEvent>) =>
    listener(message.data),
  );
  events.port1.start();
}
