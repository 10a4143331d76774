/** Searches the manual's sections as the reader types. The text is fetched when the field is first used. */

import MiniSearch, { type SearchResult } from "minisearch";

import type { Section } from "./types";

const MOST_RESULTS = 12;
/** How much more a section counts if it has the words just as they were typed. */
const PHRASE_BOOST = 3;
/** The characters of an excerpt, and how many of them stand before the first match. */
const [EXCERPT, LEAD] = [150, 40];

async function loadIndex(folder: URL): Promise<MiniSearch<Section>> {
  const index = new MiniSearch<Section>({
    idField: "address",
    fields: ["page", "heading", "text"],
    storeFields: ["page", "heading", "text"],
    // "Stalls", "stalled" and "stalling" find each other.
    processTerm: (term) => term.toLowerCase().replace(/(?<=\w\w[^s])s$|(?<=\w{4})(ed|ings?)$/, ""),
    searchOptions: {
      boost: { heading: 4, page: 1.5 },
      boostDocument: (address: string) => (address.startsWith("developers/") ? 0.3 : 1),
      prefix: (term, position, terms) => term.length > 2 && position === terms.length - 1,
    },
  });
  index.addAll((await (await fetch(new URL("search.json", folder))).json()) as Section[]);
  return index;
}

/** Sections with all the words, or failing those, with any that is spelt nearly so. */
function find(index: MiniSearch<Section>, query: string): SearchResult[] {
  const exact = index.search(query, { combineWith: "AND" });
  const results = exact.length > 0 ? exact : index.search(query, { fuzzy: 0.2 });
  const score = (result: SearchResult) => {
    const { heading, text } = result as SearchResult & Section;
    return result.score * (`${heading} ${text}`.toLowerCase().includes(query) ? PHRASE_BOOST : 1);
  };
  return results.sort((one, other) => score(other) - score(one)).slice(0, MOST_RESULTS);
}

function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, ...parts: (Node | string)[]) {
  const made = document.createElement(tag);
  made.append(...parts);
  return made;
}

function excerpt(text: string, terms: string[], query: string): HTMLElement {
  const escaped = terms.map((term) => term.replace(/[$^+|\\]/g, "\\$&"));
  const words = new RegExp(`(?<![\\p{L}\\d])((?:${escaped.join("|")})\\p{L}*)`, "iu");
  const phrase = text.toLowerCase().indexOf(query);
  const start = text.lastIndexOf(" ", (phrase < 0 ? text.search(words) : phrase) - LEAD) + 1;
  const shown = `${start > 0 ? "… " : ""}${text.slice(start, start + EXCERPT)}…`;
  return element(
    "span",
    ...shown.split(words).map((part, position) => (position % 2 ? element("mark", part) : part)),
  );
}

function item(result: SearchResult, query: string, folder: URL): HTMLElement {
  const { page, heading, text } = result as SearchResult & Section;
  const title = element("b", heading === page ? page : `${page} › ${heading}`);
  const link = element("a", title, excerpt(text, result.terms, query));
  link.href = new URL(String(result.id), folder).href;
  return element("li", link);
}

export function startSearch(box: HTMLElement, folder: URL): void {
  const [field, panel] = [box.querySelector("input"), box.querySelector<HTMLElement>(".found")];
  const [status, list] = [box.querySelector("p"), box.querySelector("ul")];
  if (!field || !panel || !status || !list) return;

  let loading: Promise<MiniSearch<Section>> | undefined;
  const update = async () => {
    try {
      const index = await (loading ??= loadIndex(folder));
      const query = field.value.trim().toLowerCase();
      const results = find(index, query);
      list.replaceChildren(...results.map((result) => item(result, query, folder)));
      status.textContent = results.length > 0 ? "" : `Nothing was found for “${field.value}”.`;
    } catch {
      loading = undefined;
      status.textContent = "The search could not be loaded. Check your connection, and type again.";
    }
    panel.hidden = field.value.trim() === "" || !box.contains(document.activeElement);
  };
  for (const type of ["focus", "input"]) field.addEventListener(type, () => void update());

  box.addEventListener("keydown", (event) => {
    const stops = [field, ...list.querySelectorAll("a")];
    const position = stops.findIndex((stop) => stop === event.target);
    if (event.key === "ArrowDown") stops[position + 1]?.focus();
    else if (event.key === "ArrowUp") stops[position - 1]?.focus();
    else if (event.key === "Enter" && position === 0 && !panel.hidden) stops[1]?.click();
    else if (event.key === "Escape") {
      field.value = "";
      field.focus();
      panel.hidden = true;
    } else return;
    event.preventDefault();
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === field) return;
    event.preventDefault();
    field.focus();
  });
  for (const type of ["click", "focusin"])
    addEventListener(type, ({ target }) => {
      const isResult = type === "click" && list.contains(target as Node);
      if (isResult || !box.contains(target as Node)) panel.hidden = true;
    });
}
