/** What the user settled about the open plan's files, for their next revision. */

import type { Choices, Imported, SourceFile } from "../../engine/importWorker";
import type { Description } from "../../generated/types";

const extension = (name = "") => name.slice(name.lastIndexOf(".") + 1).toLowerCase();

/** The length of the source's unit at the plan's present scale, m. */
export function metresPerUnit({
  scenario: { source, metres_per_pixel },
}: Description): number | null {
  // The division leaves an error in the last digits.
  return source?.pixel ? Number((metres_per_pixel / source.pixel).toPrecision(10)) : null;
}

/** The choices, and the unit for a file that does not tell its own. Neither holds for another format. */
export function carriedTo(
  files: SourceFile[],
  open: Description | null,
): { choices: Choices; unit: number | null } {
  const source = open?.scenario.source;
  if (!source || files.every(({ name }) => extension(name) !== extension(source.files[0])))
    return { choices: {}, unit: null };
  const { layers, page, region } = source;
  return {
    choices: { layers: layers as Choices["layers"], page, region },
    unit: open.scale_is_guessed ? null : metresPerUnit(open),
  };
}

export function isEmpty({ layers = {}, page, region, metres_per_unit }: Choices): boolean {
  return Object.keys(layers).length === 0 && !page && !region && !metres_per_unit;
}

/** A scanned page comes as a picture, without a scenario. */
export function isScan({ files }: Imported): boolean {
  return files.length === 1;
}

export function hasGuessedScale(imported: Imported): boolean {
  if (isScan(imported)) return imported.metres_per_pixel === null;
  const scenario = new TextDecoder().decode(imported.files[0]?.content);
  return /^unconfirmed = \[[^\]]*"scale"/m.test(scenario);
}
