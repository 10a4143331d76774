/** The settings of exits, doors, stairs and lifts. */

import type { JSX } from "preact";

import type { Description } from "../generated/types";
import { BetweenFloors, Boarding } from "../panels/Building";
import { exitColour } from "../theme";
import { Field } from "../widgets/Field";
import { Group } from "../widgets/Group";

export function WaysOut({ open }: { open: Description }): JSX.Element {
  const { exits, floors } = open.scenario;
  return (
    <>
      <p class="lead">
        Exits, doors, stairs and lifts are drawn under Drawing. Set here how many they take, and
        when.
      </p>
      <Group title="Exits and their seats" note={exits.length === 0 ? "none" : undefined}>
        {exits.map(({ name }, position) => (
          <Field
            key={position}
            name={`exits.${position}.capacity`}
            label={`Seats at ${name}`}
            lead={
              <>
                <i class="swatch" style={{ background: exitColour(position) }} />
                {name}
              </>
            }
          />
        ))}
      </Group>
      <Boarding scenario={open.scenario} />
      {floors.length > 1 && <BetweenFloors open={open} />}
    </>
  );
}
