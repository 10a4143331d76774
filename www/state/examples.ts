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
  source: string;
}

export const EXAMPLES: Example[] = Object.entries(SOURCES).map(([path, source]) => {
  const id = path.replace(/^.*\/|\.toml$/g, "");
  return { id, title: /^name = "(.*)"/m.exec(source)?.[1] ?? id, source };
});

export const FIRST_EXAMPLE = "ship";

export async function exampleFiles(id: string): Promise<NamedBytes[]> {
  const source = EXAMPLES.find((example) => example.id === id)?.source;
  if (source === undefined) return exampleFiles(FIRST_EXAMPLE);
  const images = [...source.matchAll(/^image = "(.*)"/gm)].map(async ([, name = ""]) => {
    const response = await fetch(IMAGES[`../../examples/${name}`] ?? name);
    if (!response.ok) throw new Error(`${name} did not load. Check the connection and try again.`);
    return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
  });
  return [
    { name: `${id}.toml`, bytes: new TextEncoder().encode(source) },
    ...(await Promise.all(images)),
  ];
}
