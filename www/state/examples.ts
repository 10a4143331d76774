/** The bundled examples. */

import type { NamedContent } from "../engine/worker";

const SOURCE_PATHS = import.meta.glob<string>("../../examples/**/*.toml", {
  query: "?raw",
  import: "default",
  eager: true,
});
const IMAGE_PATHS = import.meta.glob<string>("../../examples/**/*.png", {
  query: "?url",
  import: "default",
  eager: true,
});

function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Files are looked up by base name, so that `?example=NAME` does not depend on the folder. */
function byBaseName(files: Record<string, string>): Map<string, string> {
  return new Map(Object.entries(files).map(([path, value]) => [baseName(path), value]));
}

const SOURCES = byBaseName(SOURCE_PATHS);
const IMAGES = byBaseName(IMAGE_PATHS);

export interface Example {
  id: string;
  /** Its folder within `examples`. */
  folder: string;
  title: string;
  /** What it answers: the comment on its first line. */
  question: string;
  /** The address of its first picture. */
  image: string;
  isStudy: boolean;
}

/** The heading for each folder, in the order shown. */
const TOPICS = {
  showcase: "Ships, halls and buildings",
  "papers/vartok-weinbuch": "Lifeboats, after Vartok and Weinbuch",
  "papers/zuend-schmid": "Choosing a door, after Zünd and Schmid",
  "showcase/panic": "Panic and injury",
  "papers/speckens": "Ants, after Speckens",
  "papers/waldburger-zehnder": "Lecture halls, after Waldburger and Zehnder",
  "papers/moser-suter-theiler": "Two-way hallways, after Moser, Suter and Theiler",
  validation: "Validation: measured crowds, IMO and RiMEA",
};

function namedIn(source: string): string[] {
  return [...source.matchAll(/\b(?:image|scenario) = "([^"]*)"/g)].map(([, name = ""]) => name);
}

function firstImage(source: string): string {
  const [name = ""] = namedIn(source);
  const scenario = SOURCES.get(name);
  return scenario === undefined ? (IMAGES.get(name) ?? "") : firstImage(scenario);
}

const EXAMPLES: Example[] = Object.entries(SOURCE_PATHS).map(([path, source]) => {
  const id = baseName(path).replace(/\.toml$/, "");
  return {
    id,
    folder: path.slice("../../examples/".length, path.lastIndexOf("/")),
    title: /^name = "(.*)"/m.exec(source)?.[1] ?? id,
    question: /^# (.*)/.exec(source)?.[1] ?? "",
    image: firstImage(source),
    isStudy: /^seeds =/m.test(source),
  };
});

export const GALLERY = Object.entries(TOPICS).map(([folder, title]) => {
  const examples = EXAMPLES.filter((example) => example.folder === folder);
  return {
    title,
    examples: examples.sort(
      (a, b) =>
        Number(a.isStudy) - Number(b.isStudy) ||
        a.title.localeCompare(b.title, "en", { numeric: true }),
    ),
  };
});

export const FIRST_EXAMPLE = "ship";

export function isExample(id: string): boolean {
  return EXAMPLES.some((example) => example.id === id);
}

export async function exampleFiles(id: string): Promise<NamedContent[]> {
  if (!isExample(id)) throw new Error(`There is no example "${id}". Choose one under Open.`);
  // The variants of a study may name the same picture.
  const files = await fileWithThoseNamed(`${id}.toml`);
  return [...new Map(files.map((file) => [file.name, file])).values()];
}

async function fileWithThoseNamed(name: string): Promise<NamedContent[]> {
  const source = SOURCES.get(name);
  if (source === undefined) {
    const response = await fetch(IMAGES.get(name) ?? name);
    if (!response.ok) throw new Error(`${name} did not load. Check the connection and try again.`);
    return [{ name, content: new Uint8Array(await response.arrayBuffer()) }];
  }
  const named = [...new Set(namedIn(source))].map(fileWithThoseNamed);
  return [
    { name, content: new TextEncoder().encode(source) },
    ...(await Promise.all(named)).flat(),
  ];
}
