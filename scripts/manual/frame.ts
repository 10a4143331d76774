/** What surrounds each page of the manual: the bar with the search, the contents, and the links to its neighbours. */

import { POLICY } from "../../www/api/policy.js";
import { escapeHtml, linkBetween, type Page, textOf } from "./pages.js";

export const START = "index.html";

/** A page as the contents list it. */
export interface Entry {
  group: string;
  address: string;
  label: string;
}

/** The tables of the start page are the contents. */
export function contentsOf(start: Page): Entry[] {
  return start.html
    .split(/(?=<h2)/)
    .slice(1)
    .flatMap((part) => {
      const group = textOf(part.slice(0, part.indexOf("</h2>")));
      const rows = [...part.matchAll(/<tr>\s*<td><a href="(.*?)">(.*?)<\/a>/g)];
      return rows.map(([, address = "", label = ""]) => ({ group, address, label }));
    });
}

function navigation(page: Page, contents: Entry[]): string {
  const item = ({ address, label }: Entry) => {
    const current = address === page.address ? ' aria-current="page"' : "";
    return `<li><a href="${linkBetween(page.address, address)}"${current}>${label}</a></li>`;
  };
  return [...new Set(contents.map(({ group }) => group))]
    .map((group) => {
      const items = contents.filter((entry) => entry.group === group).map(item);
      return `<h2>${group}</h2><ul>${items.join("")}</ul>`;
    })
    .join("");
}

function outline({ html }: Page): string {
  const items = [...html.matchAll(/<h2 id="(.*?)">(.*?)<\/h2>/g)].map(
    ([, id = "", heading = ""]) => `<li><a href="#${id}">${escapeHtml(textOf(heading))}</a></li>`,
  );
  if (items.length < 2) return "";
  return `<nav class="outline" aria-label="On this page"><h2>On this page</h2><ul>${items.join("")}</ul></nav>`;
}

function neighbours(page: Page, contents: Entry[]): string {
  const position = contents.findIndex(({ address }) => address === page.address);
  const link = (entry: Entry | undefined, rel: string, word: string) =>
    entry
      ? `<a rel="${rel}" href="${linkBetween(page.address, entry.address)}"><small>${word}</small>${entry.label}</a>`
      : "";
  return (
    link(contents[position - 1], "prev", "Previous") + link(contents[position + 1], "next", "Next")
  );
}

export function framed(page: Page, contents: Entry[]): string {
  const to = (address: string) => linkBetween(page.address, address);
  const styleSheets = [page.styleSheet, "manual.css"].flatMap((sheet) =>
    sheet ? [`<link rel="stylesheet" href="${to(sheet)}">`] : [],
  );
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${escapeHtml(page.title)}${page.address === START ? "" : " · Muster manual"}</title>
<link rel="icon" href="${to("icon.svg")}" type="image/svg+xml">
${styleSheets.join("\n")}
<script type="module" src="${to("manual.js")}"></script>
</head>
<body>
<header>
<a class="skip" href="#text">Skip to the text</a>
<a class="home" href="${to(START)}" aria-label="Muster manual"><img src="${to("icon.svg")}" alt="" width="28" height="28"><span><b>Muster</b> manual</span></a>
<div role="search">
<input type="search" aria-label="Search the manual" placeholder="Search the manual" autocomplete="off">
<div class="found" hidden><p role="status"></p><ul></ul></div>
</div>
<button popovertarget="contents">Contents</button>
<a class="app" href="${to("..")}/">Open Muster</a>
</header>
<nav id="contents" aria-label="Contents" popover>${navigation(page, contents)}<a class="app" href="${to("..")}/">Open Muster</a></nav>
<main id="text">
<article>${page.html}</article>
<nav class="neighbours" aria-label="Previous and next">${neighbours(page, contents)}</nav>
</main>
${outline(page)}
</body>
</html>
`;
}
