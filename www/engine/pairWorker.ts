/** The thread that plays two scenarios to one clock, each on its own canvas. */

import { expose } from "comlink";

import { Session } from "../generated/muster_web_bg.js";
import type { Appearance, Camera, Description, Status } from "../generated/types";
import { loadWhole } from "./loading";

/** The most time that one call spends stepping, and the work between two looks at the clock. */
const BUDGET_MS = 14;
const PERSON_STEPS = 4000;

const sessions: Session[] = [];

const api = {
  async add(bundle: Uint8Array, canvas: OffscreenCanvas): Promise<Description> {
    await loadWhole();
    const session = new Session(() => undefined);
    session.open(["design.muster"], [bundle], true);
    session.attach(canvas);
    sessions.push(session);
    return session.describe();
  },

  /** Moves both towards a time, and draws them. `isThere` tells whether both have reached it or their end. */
  show(
    time: number,
    cameras: Camera[],
    appearance: Appearance,
  ): { statuses: Status[]; isThere: boolean } {
    const deadline = performance.now() + BUDGET_MS;
    const seek = () => sessions.map((session) => session.seek(time, PERSON_STEPS)).every(Boolean);
    let isThere = seek();
    while (!isThere && performance.now() < deadline) isThere = seek();
    cameras.forEach((camera, at) => sessions[at]?.draw(camera, appearance, true, 0));
    return { statuses: sessions.map((session) => session.status()), isThere };
  },
};

export type PairWorker = typeof api;
expose(api);
