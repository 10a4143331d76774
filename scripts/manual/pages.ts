/** Turns the files of docs/ into HTML, and gathers the other files that they need. */

import { existsSync, readFileSync, statSync } from "node:fs";
import { posix } from "node:path";

import { renderMermaidSVG } from "beautiful-mermaid";
import GithubSlugger from "github-slugger";
import MarkdownIt from "markdown-it";

export const DOCS = "docs";

/** Files of the served manual, by their addresses within it. */
export type Files = Map<string, string | Uint8Array>;

export interface Page {
  address: string;
  title: string;
  html: string;
  styleSheet?: string;
}

const { escapeHtml, unescapeAll } = new MarkdownIt().utils;
export { escapeHtml };

export function textOf(html: string): string {
  const bare = html.replace(/<svg.*?<\/svg>|<\/?(a|b|code|em|strong|wbr)\b[^>]*>/gs, "");
  return unescapeAll(bare.replace(/<[^>]*>/g, " "))
    .replace(/\s+/g, " ")
    .trim();
}

function addressOf(source: string): string {
  return source.replace(/README\.md$/, "index.md").replace(/\.md$/, ".html");
}

export function linkBetween(from: string, to: string): string {
  return posix.relative(posix.dirname(from), to);
}

/** Gives the headings the anchors that GitHub does, so that one link serves in both places. */
function pageOf(address: string, body: string): Page {
  const slugger = new GithubSlugger();
  const html = body.replace(/<(h[1-4])>(.*?)<\/\1>/gs, (_, tag: string, inner: string) => {
    return `<${tag} id="${slugger.slug(textOf(inner))}">${inner}</${tag}>`;
  });
  return { address, html, title: textOf(/<h1.*?<\/h1>/s.exec(html)?.[0] ?? address) };
}

/** The served manual has no repository round it. A file from there is copied, and a folder or a page is not linked. */
function servedLink(source: string, href: string, files: Files): string | undefined {
  if (/^(https?:|#)/.test(href)) return href;
  const [path = "", anchor] = href.split("#");
  const target = posix.join(posix.dirname(source), path);
  if (!target.startsWith("../")) return addressOf(path) + (anchor ? `#${anchor}` : "");
  const file = posix.join(DOCS, target);
  if (file.endsWith(".md") || !existsSync(file) || !statSync(file).isFile()) return undefined;
  const address = `files/${posix.basename(file)}`;
  files.set(address, readFileSync(file));
  return linkBetween(source, address);
}

/** As a picture of its own, the diagram may keep its inline style under the content security policy. */
function diagram(mermaid: string): string {
  const svg = renderMermaidSVG(mermaid, { bg: "#ffffff", fg: "#1b2733", line: "#5a6876" });
  return svg.replace(/@import url\(.*?\);/g, "");
}

/** The size lets the browser keep the picture's place, so that an anchor below it stays in view. */
function figure(source: string, path: string, caption: string, files: Files): string {
  const address = posix.join(posix.dirname(source), path);
  // Pictures are made from the built site, so a new one must not stop the build. A test misses it.
  if (!existsSync(posix.join(DOCS, address))) return `<img src="${path}" alt="${caption}">`;
  const png = readFileSync(posix.join(DOCS, address));
  files.set(address, png);
  const size = `width="${png.readUInt32BE(16)}" height="${png.readUInt32BE(20)}"`;
  const image = `<img src="${path}" alt="${caption}" ${size} loading="lazy">`;
  return `<figure><a href="${path}">${image}</a><figcaption aria-hidden="true">${caption}</figcaption></figure>`;
}

export function markdownPage(source: string, files: Files): Page {
  const text = readFileSync(posix.join(DOCS, source), "utf8").replace(/^<!--.*?-->$/gms, "");
  const html = new MarkdownIt()
    .render(text)
    .replace(/<a href="(.*?)">(.*?)<\/a>/gs, (_, href: string, words: string) => {
      const link = servedLink(source, href, files);
      return link ? `<a href="${link}">${words}</a>` : words;
    })
    .replace(/<p><img src="(.*?)" alt="(.*?)"><\/p>/g, (_, path: string, caption: string) =>
      figure(source, path, caption, files),
    )
    .replace(/<pre><code class="language-mermaid">(.*?)<\/code><\/pre>/gs, (_, code: string) => {
      const address = `pictures/diagram-${files.size}.svg`;
      files.set(address, diagram(unescapeAll(code)));
      const path = linkBetween(source, address);
      return `<figure><a href="${path}"><img src="${path}" alt="A diagram of the parts that this section describes"></a></figure>`;
    })
    // What scrolls sideways must be within reach of the keyboard.
    .replaceAll("<pre>", '<pre tabindex="0">')
    .replace(/<table>.*?<\/table>/gs, (table) => {
      const withBreaksInKeys = table.replace(/(?<=<code>[\w.*]*\.)(?=[a-z]{3})/g, "<wbr>");
      return `<div class="scroll" tabindex="0">${withBreaksInKeys}</div>`;
    });
  return pageOf(addressOf(source), html);
}

/** A page that the command wrote. The policy allows no inline style, so its own moves to a file, where it applies only to its body. */
export function reportPage(source: string, files: Files): Page {
  const document = readFileSync(posix.join(DOCS, source), "utf8");
  const [, style, body] = /<style>(.*)<\/style>.*<body[^>]*>(.*)<\/body>/s.exec(document) ?? [];
  if (!style || !body) throw new Error(`${DOCS}/${source} has no style or no body.`);
  const styleSheet = source.replace(/\.html$/, ".css");
  files.set(styleSheet, `@layer report { .report { ${style} } }`);
  const html = body.replace(/ style="[^"]*"/g, "").replaceAll('class="scroll"', '$& tabindex="0"');
  return {
    ...pageOf(source, `<div class="report"><div class="findings">${html}</div></div>`),
    styleSheet,
  };
}
