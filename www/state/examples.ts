/** The bundled examples. */

import type { NamedBytes } from "../engine/worker";

const SOURCES = import.meta.glob<string>("../../examples/*.toml", {
  query: "?raw",
  import: "default",
  eager: true,
});
const IMAGES = import.meta.glob<string>("../../examples/*.png", {
  query: "?url",
  import: "default",
  eager: true,
});

export interface Example {
  id: string;
  title: string;
  /** What it answers: the comment on its first line. */
  question: string;
  /** The address of its first picture. */
  image: string;
  isStudy: boolean;
}

/** The heading for each first word of an example's file name, in the order shown. */
const TOPICS: [string, string[]][] = [
  ["Ships, halls and buildings", ["ship", "hall", "stadium", "cruise", "school"]],
  ["Choosing a door, after Zünd and Schmid", ["doors"]],
  ["Panic and injury", ["panic"]],
  ["Ants, after Speckens", ["ants"]],
  ["Lecture halls, after Waldburger and Zehnder", ["lecture"]],
  ["Two-way hallways, after Moser, Suter and Theiler", ["hallway"]],
  ["Validation: measured crowds, IMO and RiMEA", ["test"]],
];

function namedIn(source: string): string[] {
  return [...source.matchAll(/\b(?:image|scenario) = "([^"]*)"/g)].map(([, name = ""]) => name);
}

function firstImage(source: string): string {
  const path = `../../examples/${namedIn(source)[0] ?? ""}`;
  return path in SOURCES ? firstImage(SOURCES[path] ?? "") : (IMAGES[path] ?? "");
}

const EXAMPLES: Example[] = Object.entries(SOURCES).map(([path, source]) => {
  const id = path.replace(/^.*\/|\.toml$/g, "");
  return {
    id,
    title: /^name = "(.*)"/m.exec(source)?.[1] ?? id,
    question: /^# (.*)/.exec(source)?.[1] ?? "",
    image: firstImage(source),
    isStudy: /^seeds =/m.test(source),
  };
});

export const GALLERY = TOPICS.map(([title, words]) => {
  const examples = words.flatMap((word) => EXAMPLES.filter(({ id }) => id.split("-")[0] === word));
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

export async function exampleFiles(id: string): Promise<NamedBytes[]> {
  if (!isExample(id)) throw new Error(`There is no example "${id}". Choose one under Open.`);
  return fileWithThoseNamed(`${id}.toml`);
}

async function fileWithThoseNamed(name: string): Promise<NamedBytes[]> {
  const source = SOURCES[`../../examples/${name}`];
  if (source === undefined) {
    const response = await fetch(IMAGES[`../../examples/${name}`] ?? name);
    if (!response.ok) throw new Error(`${name} did not load. Check the connection and try again.`);
    return [{ name, bytes: new Uint8Array(await response.arrayBuffer()) }];
  }
  const named = [...new Set(namedIn(source))].map(fileWithThoseNamed);
  return [{ name, bytes: new TextEncoder().encode(source) }, ...(await Promise.all(named)).flat()];
}
