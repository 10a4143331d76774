/** The page's end of the line to the engine's thread. */

import { type Remote, transfer, wrap } from "comlink";

import type { Connect, Engine, EngineEvent } from "./worker";

type Calls = Record<string, (...parameters: unknown[]) => Promise<unknown>>;

const listeners = new Set<(event: EngineEvent) => void>();
/** How to fail each call that has no answer yet. */
const unanswered = new Set<(cause: unknown) => void>();

/** An engine that has failed goes on failing. Only the first time is news. */
let hasFailed = false;

function tell(event: EngineEvent): void {
  if (hasFailed) return;
  hasFailed = "fault" in event;
  listeners.forEach((listener) => listener(event));
}

function launch(): { calls: Calls; ready: Promise<void>; stop: () => void } {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), {
    type: "module",
    name: "engine",
  });
  const [commands, events] = [new MessageChannel(), new MessageChannel()];
  events.port1.onmessage = ({ data }: MessageEvent<EngineEvent>) => tell(data);
  const ready = new Promise<void>((resolve, reject) => {
    worker.addEventListener("error", () => reject(new Error("its script did not load")));
    const ports = [commands.port2, events.port2] as const;
    wrap<Connect>(worker)(transfer(ports[0], [ports[0]]), transfer(ports[1], [ports[1]])).then(
      resolve,
      reject,
    );
  });
  const stop = () => {
    worker.terminate();
    [commands, events].forEach(({ port1 }) => port1.close());
  };
  return { calls: wrap(commands.port1) as unknown as Calls, ready, stop };
}

let thread = launch();

export const engineReady = thread.ready;

/** Calls wait in line until the engine has loaded. */
export const engine = new Proxy({} as Remote<Engine>, {
  get:
    (_, name: string) =>
    (...parameters: unknown[]) =>
      new Promise((resolve, reject) => {
        unanswered.add(reject);
        const fail = (thrown: Error) => {
          reject(thrown);
          // A trap in wasm leaves its memory in no known state.
          if (thrown.name === "RuntimeError") tell({ fault: thrown.message });
        };
        void thread.calls[name]?.(...parameters)
          .then(resolve, fail)
          .finally(() => unanswered.delete(reject));
      }),
});

/** Puts a new, empty engine in the place of one that has failed. */
export async function restartEngine(): Promise<void> {
  thread.stop();
  unanswered.forEach((reject) => reject(new Error("The engine stopped.")));
  unanswered.clear();
  [thread, hasFailed] = [launch(), false];
  await thread.ready;
}

export function onEngineEvent(listener: (event: EngineEvent) => void): void {
  listeners.add(listener);
}
