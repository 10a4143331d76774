/** The files that were dropped on the page, with those in and below any folders. */

import type { NamedContent } from "../engine/worker";

/** The same limits as the command line has for a folder. */
const [MOST_FILES, MOST_LEVELS] = [10_000, 16];

/** Call within the drop's event, after which the browser empties `items`. */
export function droppedFiles({ items, files }: DataTransfer): () => Promise<NamedContent[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  const loose = [...files].map(named);
  return async () => (entries.some(isFolder) ? filesBelow(entries) : loose);
}

export function named(file: File): NamedContent {
  return { name: file.name, content: file };
}

function isFolder(entry: FileSystemEntry): entry is FileSystemDirectoryEntry {
  return entry.isDirectory;
}

/** Hidden folders are passed over, and so is any within another that would bring too many files. */
async function filesBelow(top: FileSystemEntry[]): Promise<NamedContent[]> {
  const found: NamedContent[] = [];
  let [level, count] = [top, 0];
  for (let depth = 0; level.length > 0; depth += 1) {
    const next: FileSystemEntry[] = [];
    for (const entry of level) {
      if (!isFolder(entry)) {
        found.push(...(await fileOf(entry as FileSystemFileEntry)));
      } else if (depth === 0 || (depth <= MOST_LEVELS && !entry.name.startsWith("."))) {
        const inner = await entriesOf(entry);
        if (depth > 0 && count + inner.length > MOST_FILES) continue;
        count += inner.length;
        next.push(...inner);
      }
    }
    level = next;
  }
  return found;
}

/** A broken shortcut has no file. If a scenario needs it, the engine says that it is missing. */
function fileOf(entry: FileSystemFileEntry): Promise<NamedContent[]> {
  return new Promise((resolve) =>
    entry.file(
      (content) => resolve([{ name: entry.fullPath, content }]),
      () => resolve([]),
    ),
  );
}

/** A reader hands out about a hundred entries at a time. */
async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const [reader, entries] = [folder.createReader(), [] as FileSystemEntry[]];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, () =>
        reject(new Error(`The folder ${folder.name} cannot be read. Zip it, or pick its files.`)),
      ),
    );
    entries.push(...batch);
    if (batch.length === 0 || entries.length > MOST_FILES) return entries;
  }
}
