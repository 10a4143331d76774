/** The title block of reports, which is kept in the open scenario. */

import type { TitleBlock } from "../../generated/types";
import { description, untilChanged } from "../scenario";

/** With today's date, if it has none. */
export async function titleBlock(): Promise<TitleBlock> {
  await untilChanged();
  const block = { project: "", client: "", author: "", date: "" };
  Object.assign(block, description.value?.scenario.report);
  // Sweden writes dates as ISO 8601 does.
  return { ...block, date: block.date || new Date().toLocaleDateString("sv-SE") };
}
