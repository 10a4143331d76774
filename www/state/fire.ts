/** The fire of the open scenario: FDS's results, and the smoke that is given by hand. */

import type { NamedContent } from "../engine/worker";
import type { Scenario, Smoke } from "../generated/types";
import { openTab, tab } from "./layout";
import { type Notice, notice } from "./notices";
import { addFire, description, report, setTables } from "./scenario";

/** What new smoke starts with: a visibility of 3 m. */
const FIRST_EXTINCTION = 1;

export function hasFds({ fire }: Scenario): boolean {
  return fire?.fds != null;
}

export function hasFire(scenario: Scenario): boolean {
  return hasFds(scenario) || Boolean(scenario.smoke?.length);
}

export function setSmoke(smoke: Partial<Smoke>[]): void {
  void setTables("smoke", smoke).then(report);
}

export function addSmoke(place: Partial<Smoke>): void {
  const before = description.value?.scenario.smoke ?? [];
  setSmoke([...before, { ...place, extinction: FIRST_EXTINCTION }]);
}

/** `action` is offered whether or not the fire could be laid. Returns whether it was. */
export async function layOnPlan(
  files: NamedContent[],
  action?: Notice["action"],
): Promise<boolean> {
  const refusal = await addFire(files);
  if (refusal) {
    notice.value = {
      tone: "error",
      title: "That fire could not be read",
      message: refusal.message,
      action,
    };
    return false;
  }
  openTab("fire");
  const told: Notice = {
    tone: "info",
    title: "The fire lies on the open plan",
    message:
      "Its place is a guess from its obstacles. Check it with Show where it lies, and give the times of detection and alarm.",
    action,
  };
  notice.value = told;
  // An offer stays until it is dismissed. Mere advice would cover the result in the other steps.
  if (action) return true;
  const stop = tab.subscribe((shown) => {
    if (shown === "fire") return;
    stop();
    if (notice.peek() === told) notice.value = null;
  });
  return true;
}
