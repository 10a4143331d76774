/** Adding and removing dangers. */

import type { Danger } from "../generated/types";
import { report, set } from "../state/scenario";

/** What is left out takes its default. */
export function setDangers(dangers: Partial<Danger>[]): void {
  const table = (danger: Partial<Danger>) =>
    Object.entries(danger).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
  void set(
    "dangers",
    `[${dangers.map((danger) => `{ ${table(danger).join(", ")} }`).join(", ")}]`,
  ).then(report);
}
