/** The fire of the open scenario: FDS's results, and the smoke that is given by hand. */

import type { NamedContent } from "../engine/worker";
import type { Scenario, Smoke } from "../generated/types";
import { openTab } from "./layout";
import { notice } from "./notices";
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

export async function layOnPlan(files: NamedContent[]): Promise<void> {
  const refusal = await addFire(files);
  if (refusal) {
    notice.value = {
      tone: "error",
      title: "That fire could not be read",
      message: refusal.message,
    };
    return;
  }
  openTab("fire");
  notice.value = {
    tone: "info",
    title: "The fire lies on the open plan",
    message:
      "Its place is a guess from its obstacles. Check it with Show where it lies, and give the times of detection and alarm.",
  };
}
