/** What a run is set against, and what happens during it. */

import { Dices, FolderOpen } from "lucide-preact";
import type { JSX } from "preact";

import type { Description } from "../generated/types";
import { LostSide, TimedEvents } from "../panels/Building";
import { ModelNote, Models } from "../panels/Models";
import { hasPanic, Panic } from "../panels/Panic";
import { dialog } from "../state/layout";
import { isFirstExample } from "../state/opening";
import { set } from "../state/scenario";
import { Field } from "../widgets/Field";
import { Group } from "../widgets/Group";
import { HelpLink } from "../widgets/HelpLink";
import { IconButton } from "../widgets/IconButton";

export function Run({ open: { scenario } }: { open: Description }): JSX.Element {
  return (
    <>
      {isFirstExample.value && <Welcome />}
      <p class="lead">
        Watch the crowd leave. Click a person to follow them, or an exit to shut it. A change starts
        the run again.
      </p>
      <Field name="target_time" blank="such as 4:00" />
      <Field name="seed">
        <IconButton
          icon={Dices}
          label="New seed"
          onClick={() => void set("seed", String(Math.floor(Math.random() * 1e6)))}
        />
      </Field>
      <Group title="What happens on the way">
        {scenario.exits.length > 1 && <LostSide scenario={scenario} />}
        <TimedEvents scenario={scenario} />
      </Group>
      <Group title="When the run ends" closed>
        <Field name="duration" />
        <Field name="stall_time" />
        <Field name="stop_after" blank="everyone" />
      </Group>
      <Group title="The model" help="method">
        <ModelNote scenario={scenario} />
      </Group>
      <Group
        title="Advanced"
        gist="Research models and their constants, danger and panic"
        help="models"
        closed={!hasPanic(scenario)}
      >
        <Models scenario={scenario} />
        <Panic scenario={scenario} />
      </Group>
    </>
  );
}

function Welcome(): JSX.Element {
  return (
    <section class="card welcome">
      <div class="row">
        <h3>This is an example</h3>
        <HelpLink topic="start" />
      </div>
      <p>Bring a picture, a CAD drawing or an IFC model, and follow the six steps to a report.</p>
      <button class="button primary" onClick={() => (dialog.value = "open")}>
        <FolderOpen size={15} /> Start with your own plan
      </button>
    </section>
  );
}
