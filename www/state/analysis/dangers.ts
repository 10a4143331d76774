/** Adding and removing dangers. */

import type { Danger } from "../../generated/types";
import { report, setTables } from "../scenario";

/** What is left out takes its default. */
export function setDangers(dangers: Partial<Danger>[]): void {
  void setTables("dangers", dangers).then(report);
}
