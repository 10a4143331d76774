/** Solves routes for the engine, where threads cannot share memory. */

import { expose, transfer } from "comlink";

import { solve_order } from "../generated/muster_web_bg.js";
import { start } from "./modules";

const routeWorker = {
  async load(starter: WebAssembly.Module, whole: WebAssembly.Module): Promise<void> {
    const complete = await start(starter, () => whole);
    await complete(whole);
  },

  solve(ground: Uint32Array, end: Uint32Array): Uint32Array {
    const answer = solve_order(ground, end);
    return transfer(answer, [answer.buffer]);
  },
};

export type RouteWorker = typeof routeWorker;
expose(routeWorker);
