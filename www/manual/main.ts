/** The script of every page of the manual. The pages can be read without it. */

import { keepOffline } from "./offline";
import { startSearch } from "./search";

const folder = new URL(/* @vite-ignore */ "./", import.meta.url);

const box = document.querySelector("[role=search]");
if (box instanceof HTMLElement) startSearch(box, folder);

const contents = document.getElementById("contents");
const showCurrentPage = () => {
  const current = contents?.querySelector<HTMLElement>("[aria-current]");
  if (contents && current) contents.scrollTop = current.offsetTop - contents.clientHeight / 2;
};
showCurrentPage();
contents?.addEventListener("toggle", showCurrentPage);

// Without a network, or where storage is blocked, the next visit tries again.
keepOffline(folder).catch(() => {});
