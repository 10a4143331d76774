/** Has a large plan's routes solved by ordinary workers, where threads cannot share memory. */

import { wrap } from "comlink";

import { type Session, solve_order } from "../generated/muster_web_bg.js";
import { unsharedModules } from "./loading";
import type { RouteWorker } from "./routeWorker";
import { CORES } from "./sharing";

type Modules = [starter: WebAssembly.Module, whole: WebAssembly.Module];

/** One distance field to solve. `crate/engine/src/routing/delegation.rs` says what it holds. */
interface Order {
  number: number;
  ground: Uint32Array;
  end: Uint32Array;
}

/** Settles when the call that waits for routes has been made. */
let waiting: Promise<unknown> | undefined;

/**
 * Makes a call that may need routes, and passes on its result. If the session orders any, that happens
 * once they are solved, and `again` is called in its place.
 */
export function withRoutes<Called, Result>(
  session: Session,
  [call, again = call]: [call: () => Called, again?: () => Called],
  then: (called: Called) => Result,
  onProgress: (share: number) => void,
): Result | Promise<Result> {
  const modules = CORES > 1 && unsharedModules();
  if (!modules) return then(call());
  const orders: Order[] = [];
  let workers = CORES;
  session.set_route_workers((ground, ends, atOnce) => {
    ends.forEach((end) => orders.push({ number: orders.length, ground, end }));
    workers = Math.min(workers, atOnce);
  });
  // Dismissing the workers is left out after a trap, which no call survives.
  const dismiss = (thrown?: unknown) => {
    if (!(thrown instanceof WebAssembly.RuntimeError)) session.set_route_workers(undefined);
  };
  const fail = (thrown: unknown): never => {
    dismiss(thrown);
    throw thrown;
  };
  const finish = (called: Called) => {
    dismiss();
    return then(called);
  };
  try {
    return finish(call());
  } catch (thrown) {
    if (orders.length === 0 || thrown instanceof WebAssembly.RuntimeError) fail(thrown);
  }
  const result = answer(session, orders, workers, modules, onProgress)
    .then(again)
    .then(finish, fail)
    .finally(() => (waiting = undefined));
  waiting = result.catch(() => undefined);
  return result;
}

/** Makes a call at once, unless an earlier one waits for routes. Calls keep their order. */
export function inTurn<Result>(call: () => Result): Result | Promise<Result> {
  return waiting ? waiting.then(() => inTurn(call)) : call();
}

async function answer(
  session: Session,
  orders: Order[],
  workers: number,
  modules: Modules,
  onProgress: (share: number) => void,
): Promise<void> {
  const [unstarted, unanswered] = [[...orders], new Set(orders)];
  const take = (order: Order, words: Uint32Array) => {
    session.take_answer(order.number, words);
    unanswered.delete(order);
    onProgress(1 - unanswered.size / orders.length);
  };
  const work = async () => {
    const worker = new Worker(new URL("./routeWorker.ts", import.meta.url), { type: "module" });
    const failure = new Promise((resolve) => {
      // Otherwise the error would rise to this thread, and pass for a fault of the engine.
      worker.onerror = (event) => {
        event.preventDefault();
        resolve(event);
      };
    });
    const serve = async () => {
      const remote = wrap<RouteWorker>(worker);
      await remote.load(...modules);
      for (let order; (order = unstarted.shift());)
        take(order, await remote.solve(order.ground, order.end));
    };
    await Promise.race([serve(), failure]).finally(() => worker.terminate());
  };
  await Promise.allSettled(Array.from({ length: Math.min(workers, orders.length) }, work));
  // What a worker has failed at is solved here.
  for (const order of unanswered) take(order, solve_order(order.ground, order.end));
}
