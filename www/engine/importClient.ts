/** Imports files in a worker of their own, which takes its memory with it when it ends. */

import type { Choices, Imported, Job, Overview, Reader, Report, SourceFile } from "./importWorker";

export class ImportRefusal extends Error {
  constructor(
    message: string,
    readonly overview: Overview | null = null,
  ) {
    super(message);
  }
}

/** Among files of several formats, the reader of the one that says most of a building. */
function readerFor(files: SourceFile[]): Reader {
  const hasWkt = files.some(({ name }) => /\.wkt$/i.test(name));
  const order: Reader[] = ["ifc", hasWkt ? "simulators" : "cad", "simulators", "pdf"];
  return order.find((own) => files.some(({ reader }) => reader === own)) ?? "svg";
}

export async function readFiles(
  files: SourceFile[],
  choices: Choices,
  onProgress: (share: number) => void,
  abort: AbortSignal,
): Promise<Imported> {
  abort.throwIfAborted();
  const worker = new Worker(new URL("./importWorker.ts", import.meta.url), { type: "module" });
  return new Promise<Imported>((resolve, reject) => {
    abort.addEventListener("abort", () => reject(new Error("It was cancelled.")));
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new ImportRefusal("The importer did not start. Check the connection, and try again."));
    };
    worker.onmessage = ({ data }: MessageEvent<Report>) => {
      if ("progress" in data) onProgress(data.progress);
      else if ("imported" in data) resolve(data.imported);
      else reject(new ImportRefusal(data.refused.message, data.refused.overview));
    };
    worker.postMessage({ reader: readerFor(files), files, choices } satisfies Job);
  }).finally(() => worker.terminate());
}
