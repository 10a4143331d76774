/** The side panel while the plan is edited: the review or what is left to do, the scale, and the legend. */

import { Check, FolderOpen, Ruler } from "lucide-preact";
import type { JSX } from "preact";

import type { Description } from "../generated/types";
import { Field } from "../widgets/Field";
import { hasJourneys } from "../state/drill";
import { isUnderstood, otherWarnings } from "../state/guesses";
import { dialog } from "../state/layout";
import { sides } from "../state/units";
import { Group } from "../widgets/Group";
import { NameField } from "../widgets/NameField";
import { Warning } from "../widgets/Warning";
import { FloorControls } from "./FloorControls";
import { shownFloor } from "../state/view/floors";
import { Legend } from "./Legend";
import { Review } from "./Review";
import { choosePaint, tool } from "../state/editor/tools";
import { TracingControls } from "./TracingControls";

/** So many narrow gaps in a drawing are most likely those between letters. */
const GAPS_OF_LETTERING = 6;

/** Whether a drawing's lettering seems still to count as wall. */
const hasLettering = ({ tracing, narrow_gaps }: Description) =>
  tracing?.thinnest_wall === 1 && narrow_gaps >= GAPS_OF_LETTERING;

const startMeasuring = () => (tool.value = "measure");

export function PlanPanel({ open }: { open: Description }): JSX.Element {
  const isMarked = open.zones.length > 0 && (open.exits.length > 0 || hasJourneys(open.scenario));
  const isReview = isUnderstood.value;
  return (
    <>
      <div class="row plan-title">
        <NameField name="name" value={open.scenario.name} label="Title" />
        <button class="link-button" onClick={() => (dialog.value = "open")}>
          <FolderOpen size={14} /> Open another plan
        </button>
      </div>
      {/* The review itself asks for a missing exit. */}
      {isReview && open.exits.length > 0 && open.blocking_error && (
        <Warning>{open.blocking_error}</Warning>
      )}
      {isReview ? (
        <Review open={open} />
      ) : !isMarked || open.scale_is_guessed ? (
        <Steps open={open} />
      ) : (
        hasLettering(open) && (
          <Warning>
            Lettering seems to count as wall, and people would walk round it. Raise Clean-up until
            it pales.
          </Warning>
        )
      )}
      {!isReview && isMarked && open.blocking_error && <Warning>{open.blocking_error}</Warning>}
      {otherWarnings.value.map((warning) => (
        <Warning key={warning}>{warning}</Warning>
      ))}
      {open.tracing && shownFloor.value === 0 && (
        <Group
          title={isReview ? "Read the drawing anew" : "Walls from the drawing"}
          help="plans"
          closed={isReview}
        >
          <TracingControls tracing={open.tracing} />
        </Group>
      )}
      <Group title="Size of the picture" note={sides(open.floor_size)} closed={isReview}>
        <Field name="metres_per_pixel">
          <button
            class="icon-button"
            aria-label="Measure a known length"
            title="Measure a known length"
            onClick={startMeasuring}
          >
            <Ruler size={16} />
          </button>
        </Field>
      </Group>
      <Group title="Floors" help="floors" closed={isReview}>
        <FloorControls open={open} />
      </Group>
      <Group title="Colours and their roles" help="plans" closed={isReview} lazy>
        <Legend open={open} />
      </Group>
    </>
  );
}

function Steps({ open }: { open: Description }): JSX.Element {
  type Step = [label: string, isDone: boolean, begin: () => void];
  const isCleaned = (open.tracing?.thinnest_wall ?? 1) > 1;
  const cleaning: Step[] =
    isCleaned || hasLettering(open)
      ? [
          [
            "Raise Clean-up until the lettering pales",
            isCleaned,
            () => document.getElementById("thinnest_wall")?.focus(),
          ],
        ]
      : [];
  const steps: Step[] = [
    ...cleaning,
    ["Set the scale along a known length", !open.scale_is_guessed, startMeasuring],
    [
      "Paint where people start",
      open.zones.length > 0,
      () => choosePaint({ role: "zone", position: null }),
    ],
    ["Paint an exit", open.exits.length > 0, () => choosePaint({ role: "exit", position: null })],
  ];
  return (
    <ol class="steps">
      {steps.map(([label, isDone, begin], at) => (
        <li key={label}>
          <button class={isDone ? "done" : ""} onClick={begin}>
            <i aria-hidden="true">{isDone ? <Check size={13} /> : at + 1}</i>
            {label}
          </button>
        </li>
      ))}
    </ol>
  );
}
