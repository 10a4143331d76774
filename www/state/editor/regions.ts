/** What zones, exits, stairs, doors, lifts and areas have in common. */

import type { Description, Paint, Place } from "../../generated/types";
import { exitColour, palette } from "../../theme";
import { description } from "../scenario";

export const ROLES: Record<Paint["role"], string> = {
  wall: "Wall",
  floor: "Floor",
  zone: "Spawn zone",
  exit: "Exit",
  stair: "Stair",
  door: "Door",
  lift: "Lift",
  area: "Area",
};

const LISTS = {
  zone: "spawns",
  exit: "exits",
  stair: "stairs",
  door: "doors",
  lift: "lifts",
  area: "areas",
} as const;
export type RegionRole = keyof typeof LISTS;

/** One that is yet to be made, where the role is a region's. */
export function newPaint(role: Paint["role"]): Paint {
  return role === "wall" || role === "floor" ? { role } : { role, position: null };
}

export function regionsOf(
  open: Description,
  role: RegionRole,
): { name: string; floors: number[]; key: string; place?: Place; takesPaint: boolean }[] {
  const places = open[`${role}s`];
  return open.scenario[LISTS[role]].map((region, at) => ({
    name: region.name,
    floors: "floors" in region ? region.floors : [region.floor],
    key: `${LISTS[role]}.${at}`,
    place: places[at],
    takesPaint: !("within" in region && region.within) && !("polygon" in region && region.polygon),
  }));
}

/** How a paint looks in the editor, where a zone shows its colour in the picture. New ones are magenta. */
export function paintColour(paint: Paint): string {
  if (paint.role === "zone") {
    const own = description.value?.legend.find(
      ({ paint: other }) => other.role === "zone" && other.position === paint.position,
    );
    return `color-mix(in srgb, ${own?.colour ?? "magenta"} 40%, ${palette.value.floor})`;
  }
  if (paint.role === "exit")
    return exitColour(paint.position ?? description.value?.exits.length ?? 0);
  return palette.value[paint.role];
}
