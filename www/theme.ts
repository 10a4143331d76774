/** The colours of the plan and the charts. Those of the rest of the page are in styles/. */

import { computed, signal } from "@preact/signals";

import type { Palette } from "./generated/types";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
export const dark = signal(prefersDark.matches);
prefersDark.addEventListener("change", () => (dark.value = prefersDark.matches));

const LIGHT: Palette = {
  background: "#dde8f0",
  wall: "#33414f",
  solid: "#b4c0cb",
  floor: "#ffffff",
  zone: "#f8f3ea",
  stair: "#6a5acd",
  door: "#e0a030",
  lift: "#a23fb0",
  area: "#0e9aa7",
  closed: "#77828d",
  fault: "#e02d3c",
  highlight: "#ffb300",
  smoke: "#4d453f",
  exits: [
    "#1f6fd0",
    "#e8730c",
    "#0f9d76",
    "#d1368a",
    "#7b52cf",
    "#b8960a",
    "#17a5c9",
    "#d23f31",
    "#6b9420",
    "#8f5b3c",
  ],
};

const DARK: Palette = {
  background: "#0e151c",
  wall: "#8797a8",
  solid: "#394654",
  floor: "#1b2530",
  zone: "#252c33",
  stair: "#a99cff",
  door: "#d9a441",
  lift: "#e08cf0",
  area: "#3ccad6",
  closed: "#8794a1",
  fault: "#ff6673",
  highlight: "#ffc533",
  smoke: "#9a8f84",
  exits: [
    "#5aa2ff",
    "#ff9a3d",
    "#35cfa1",
    "#ff6fb5",
    "#b08cff",
    "#e6c52e",
    "#52d3f0",
    "#ff7466",
    "#a3d14a",
    "#cf9a76",
  ],
};

export const palette = computed(() => (dark.value ? DARK : LIGHT));

export function exitColour(exit: number): string {
  const { exits, closed } = palette.value;
  return exits[exit % exits.length] ?? closed;
}

/** Lightness rises or falls steadily along each, so they read without colour vision. */
export const ramps = computed(() =>
  dark.value
    ? {
        speed: ["#ffe066", "#ff8a4c", "#d4569b", "#6b74e0"],
        alarm: ["#5d6f8c", "#b0569b", "#ff8a4c", "#ffe066"],
        distance: ["#2f8f7a", "#256680", "#2a3f68", "#211f3a"],
        heat: ["#232a55", "#287db9", "#82cdaf", "#fff7be"],
        warmth: ["#1b2530", "#8a2f55", "#ff8a4c", "#ffe066"],
      }
    : {
        speed: ["#7a1040", "#d1452f", "#e39b2b", "#6cc4a8"],
        alarm: ["#9cc3d6", "#e39b2b", "#d1452f", "#5c0a30"],
        distance: ["#fffbe0", "#cdeccb", "#9bd0d8", "#a2aee0"],
        heat: ["#fff7be", "#82cdaf", "#287db9", "#231e73"],
        warmth: ["#ffffff", "#f3c969", "#d1452f", "#5c0a30"],
      },
);
