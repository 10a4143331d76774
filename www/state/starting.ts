/** When the people of the zones start. */

import type { Scenario, Spawn } from "../generated/types";
import { toField } from "./quantity";

const IN_WORDS: Record<string, string> = {
  "0": "they start at once",
  "imo-day": "they start within 300 s",
  "imo-night": "they start after 400 to 700 s",
};

export function hasPeople({ count, rate }: Spawn): boolean {
  return count > 0 || rate != null;
}

/** The pre-movement time that the zones share, as a field shows it. `null` if they differ. */
export function sharedResponse(zones: Spawn[], { people }: Scenario): string | null {
  const [first, ...others] = zones.map(({ response }) => toField(response ?? people.response));
  return others.every((other) => other === first) ? (first ?? null) : null;
}

export function startInWords(zones: Spawn[], scenario: Scenario): string {
  const shared = sharedResponse(zones, scenario);
  if (shared === null) return "their start differs by zone";
  if (shared.startsWith("log ")) return `98% start after ${shared.slice("log ".length)} s`;
  return IN_WORDS[shared] ?? `they start after ${shared} s`;
}
