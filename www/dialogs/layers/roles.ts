/** The roles that a layer can have, in the order in which they are listed. */

import type { Role } from "../../engine/importWorker";
import { dark } from "../../theme";

const ROLES: Record<Role, { label: string; light: string; dark: string }> = {
  wall: { label: "Walls", light: "#1b2733", dark: "#f2f6fa" },
  glass: { label: "Windows", light: "#1f86e0", dark: "#5aa2ff" },
  door: { label: "Doors", light: "#e08a00", dark: "#ffb13d" },
  opening: { label: "Doors and windows", light: "#0f9d76", dark: "#35cfa1" },
  stair: { label: "Stairs", light: "#7b52cf", dark: "#b08cff" },
  shown: { label: "Only shown", light: "#93a1af", dark: "#718191" },
  hidden: { label: "Left out", light: "#d8dee4", dark: "#364452" },
};

const ORDER = Object.keys(ROLES) as Role[];

export const ROLE_OPTIONS = ORDER.map((role): [Role, string] => [role, ROLES[role].label]);

export function rankOf(role: Role): number {
  return ORDER.indexOf(role);
}

export function colourOf(role: Role): string {
  return ROLES[role][dark.value ? "dark" : "light"];
}

/** For the layer that is pointed at. No role has it. */
export function litColour(): string {
  return dark.value ? "#ff6fb5" : "#d1207f";
}
