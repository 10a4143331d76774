/** The thread of one import. It fetches the one reader that the files need. */

import cad from "../generated/importers/cad_bg.wasm?url";
import ifc from "../generated/importers/ifc_bg.wasm?url";
import pdf from "../generated/importers/pdf_bg.wasm?url";
import simulators from "../generated/importers/simulators_bg.wasm?url";
import svg from "../generated/importers/svg_bg.wasm?url";
import { fetchModule } from "./fetching";

const READERS = {
  cad: { address: cad, glue: () => import("../generated/importers/cad.js") },
  ifc: { address: ifc, glue: () => import("../generated/importers/ifc.js") },
  pdf: { address: pdf, glue: () => import("../generated/importers/pdf.js") },
  simulators: { address: simulators, glue: () => import("../generated/importers/simulators.js") },
  svg: { address: svg, glue: () => import("../generated/importers/svg.js") },
};

export type Reader = keyof typeof READERS;

/** A file to import. One that only goes with another has no reader. */
export interface SourceFile {
  name: string;
  content: Uint8Array;
  reader: string | null;
}

// The types from here to `Refused` mirror crate/import/src/choices.rs and crate/import-web/src/lib.rs.

export type Role = "wall" | "glass" | "door" | "opening" | "stair" | "shown" | "hidden";

/** Left, bottom, right and top, in the file's own coordinates. */
export type Box = [number, number, number, number];

export interface Choices {
  layers?: Record<string, Role>;
  page?: number | null;
  region?: Box | null;
  metres_per_unit?: number | null;
}

export interface Layer {
  name: string;
  role: Role;
  shapes: number;
}

export interface Overview {
  layers: Layer[];
  page: number;
  pages: number;
  bounds: Box;
  taken: Box | null;
  width: number;
  /** From the top left: 0 for paper, or else 1 more than a layer's position. */
  pixels: Uint16Array;
}

export interface Imported {
  files: { name: string; content: Uint8Array }[];
  metres_per_pixel: number | null;
  warnings: string[];
  overview: Overview | null;
}

export interface Refused {
  message: string;
  overview: Overview | null;
}

export interface Job {
  reader: Reader;
  files: SourceFile[];
  choices: Choices;
}

export type Report = { progress: number } | { imported: Imported } | { refused: Refused };

const tell = (report: Report) => postMessage(report);
const refuse = (message: string) => tell({ refused: { message, overview: null } });

async function load(reader: Reader) {
  const { address, glue } = READERS[reader];
  const [bindings, module_or_path] = await Promise.all([glue(), fetchModule(address)]);
  await bindings.default({ module_or_path });
  return bindings.read;
}

async function run({ reader, files, choices }: Job): Promise<void> {
  const read = await load(reader).catch(() => undefined);
  if (!read) {
    refuse("The reader for this kind of file did not load. Check the connection, and try again.");
    return;
  }
  try {
    const [names, contents] = [files.map(({ name }) => name), files.map(({ content }) => content)];
    const onProgress = (progress: number) => tell({ progress });
    tell({ imported: read(names, contents, choices, onProgress) as Imported });
  } catch (thrown) {
    if (!(thrown instanceof Error)) tell({ refused: thrown as Refused });
    // A trap does not tell a panic from a lack of memory.
    else
      refuse(
        "The reader broke off. The file is damaged, or too large for this device's memory. Export it again, with only the floors and layers that you need.",
      );
  }
}

addEventListener("message", ({ data }: MessageEvent<Job>) => void run(data));
