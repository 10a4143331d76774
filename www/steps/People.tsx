/** How many people there are, who they are, when they start and where they go. */

import type { JSX } from "preact";

import { counted } from "../format";
import type { Description } from "../generated/types";
import { PresetField } from "../panels/Models";
import { HeadCounts, UseOfAll, ZoneDetails } from "../panels/Zones";
import { hasJourneys, isShip } from "../state/drill";
import { isOccupied } from "../state/uses";
import { Field } from "../widgets/Field";
import { Group } from "../widgets/Group";
import { lazily } from "../widgets/lazily";

const Journeys = lazily(
  "The journeys",
  async () => (await import("../panels/drill/Journeys")).Journeys,
);

export function People({ open }: { open: Description }): JSX.Element {
  const { scenario } = open;
  return (
    <>
      <Group title="How many" note={counted(open.head_count, "person", "people")}>
        {!isShip.value && scenario.spawns.some(isOccupied) && <UseOfAll scenario={scenario} />}
        <HeadCounts open={open} />
      </Group>
      <Group title="Who they are" help="models">
        <PresetField scenario={scenario} />
        <Field name="people.speed" />
      </Group>
      <Group title="When they start" help="people">
        <Field name="people.response" />
        <p class="way-note">{aboutStarting(open)}</p>
      </Group>
      <Group
        title="Journeys, crew and signals"
        gist={
          hasJourneys(scenario)
            ? "Some zones have a journey of their own"
            : "Everyone goes straight to an exit"
        }
        help="journeys"
        closed
        lazy
      >
        <Journeys open={open} />
      </Group>
      <ZoneDetails open={open} />
      <Group
        title="Advanced"
        gist="Body size, and the news of a full exit"
        help="parameters"
        closed
      >
        <Field name="people.radius" />
        <Field name="choice.news_speed" blank="at once" />
      </Group>
    </>
  );
}

function aboutStarting({ is_movement_only, scenario: { spawns, profiles } }: Description): string {
  if (is_movement_only)
    return "Everyone starts at once, which real people do not. Give their pre-movement time, such as 30 to 90, or 1 to 2 min.";
  const hasOwn = [...spawns, ...profiles].some(({ response }) => response != null);
  return hasOwn || spawns.some(({ use }) => use != null)
    ? "This pre-movement time is for those who have no other. A room's use, a zone or a profile may give its own, under Arrivals, groups and profiles."
    : "People stand still for this pre-movement time.";
}
