/** How many people there are, who they are, when they start and where they go. */

import type { JSX } from "preact";

import { counted } from "../format";
import type { Description } from "../generated/types";
import { PresetField } from "../panels/Models";
import { Starting } from "../panels/Starting";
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
        <Starting open={open} />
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
