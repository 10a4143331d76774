/** Builds the manual into the folder manual/ of the site. */

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";

import type { Plugin } from "vite";

import type { Edition, Section } from "../../www/manual/types.js";
import { contentsOf, framed, START } from "./frame.js";
import { DOCS, type Files, markdownPage, type Page, reportPage, textOf } from "./pages.js";

const SCRIPT = "manual.js";

function sectionsOf({ address, title, html }: Page): Section[] {
  return [...html.matchAll(/<h([1-3]) id="(.*?)">(.*?)<\/h\1>(.*?)(?=<h[1-3] id|$)/gs)].map(
    ([, level, id = "", heading = "", body = ""]) => ({
      address: level === "1" ? address : `${address}#${id}`,
      page: title,
      heading: textOf(heading),
      text: textOf(body),
    }),
  );
}

function manualFiles(): Files {
  const files: Files = new Map([
    ["manual.css", readFileSync("www/manual/manual.css")],
    ["icon.svg", readFileSync("www/icon.svg")],
  ]);
  const sources = readdirSync(DOCS, { recursive: true, encoding: "utf8" }).sort();
  const pages = sources.flatMap((path) => {
    const source = path.replaceAll("\\", "/");
    if (source.endsWith(".md")) return [markdownPage(source, files)];
    return source.endsWith(".html") ? [reportPage(source, files)] : [];
  });
  const contents = pages.filter(({ address }) => address === START).flatMap(contentsOf);
  for (const page of pages) files.set(page.address, framed(page, contents));
  const sections = pages.filter(({ address }) => address !== START).flatMap(sectionsOf);
  return files.set("search.json", JSON.stringify(sections));
}

export function manual(): Plugin {
  return {
    name: "manual",
    apply: "build",
    buildStart() {
      this.emitFile({ type: "chunk", id: "www/manual/main.ts", fileName: `manual/${SCRIPT}` });
    },
    generateBundle(_, bundle) {
      const files = manualFiles();
      const script = bundle[`manual/${SCRIPT}`];
      const hash = createHash("sha256").update(script?.type === "chunk" ? script.code : "");
      for (const bytes of files.values()) hash.update(bytes);
      const edition: Edition = { hash: hash.digest("hex"), files: ["./", SCRIPT, ...files.keys()] };
      files.set("edition.json", JSON.stringify(edition));
      for (const [address, source] of files)
        this.emitFile({ type: "asset", fileName: `manual/${address}`, source });
    },
  };
}
