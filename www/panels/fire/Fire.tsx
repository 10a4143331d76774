/** The settings of a fire: where it comes from, its clock, and what counts as untenable. */

import { CloudFog, Crosshair, Eye, FolderOpen, Trash2 } from "lucide-preact";
import type { JSX } from "preact";

import type { Description, Refusal, SpeedLaw } from "../../generated/types";
import { armed } from "../../state/analysis/measuring";
import { addSmoke, hasFds, hasFire } from "../../state/fire";
import { asRefusal } from "../../state/notices";
import { openFire } from "../../state/opening";
import { lineUpFire, report, set, toToml } from "../../state/scenario";
import { overlay } from "../../state/view/appearance";
import { shownFloor } from "../../state/view/floors";
import { Field, FieldsUnder } from "../../widgets/Field";
import { IconButton } from "../../widgets/IconButton";
import { Select } from "../../widgets/Select";
import { Group } from "../../widgets/Group";
import { TextField } from "../../widgets/TextField";
import { SmokeFields } from "./SmokeFields";

const LAWS: Record<SpeedLaw, string> = {
  "fds-evac": "FDS+Evac",
  "frantzich-nilsson": "Frantzich and Nilsson",
  fridolf: "Fridolf",
  purser: "Purser, irritant",
  jin: "Jin",
  "jin-irritant": "Jin, irritant",
};

export function Fire({ open }: { open: Description }): JSX.Element {
  const { scenario } = open;
  return (
    <>
      {hasFire(scenario) ? (
        <>
          <p class="lead">
            Give the times of detection and alarm, from ignition. The margin of safety is then under
            Check.
          </p>
          <Field name="fire.detection" blank="not given" />
          <Field name="fire.alarm" blank="on detection" />
        </>
      ) : (
        <p class="lead">
          With a fire, smoke slows and harms people, and each room gets a margin of safety. Add the
          folder of an FDS run, with its .smv and slice files, or give smoke by hand.
        </p>
      )}
      {hasFds(scenario) && <Fds open={open} />}
      {scenario.smoke?.map((smoke, position) => (
        <SmokeFields key={position} scenario={scenario} smoke={smoke} position={position} />
      ))}
      <button class={hasFire(scenario) ? "link-button" : "button primary"} onClick={pickFolder}>
        <FolderOpen size={14} />{" "}
        {hasFds(scenario) ? "Take another FDS folder" : "Add an FDS folder"}
      </button>
      <button class="link-button" onClick={() => (armed.value = "smoke")}>
        <CloudFog size={14} /> Add smoke to a room or a rectangle
      </button>
      <button class="link-button" onClick={() => addSmoke({ floor: shownFloor.value ?? 0 })}>
        <CloudFog size={14} /> Add smoke to a whole floor
      </button>
      {hasFire(scenario) && (
        <>
          <Group title="Limits of tenability" help="fire" closed lazy>
            <FieldsUnder prefix="tenability." />
          </Group>
          <Group
            title="Advanced"
            gist="How people walk and choose their way in smoke"
            help="fire"
            closed
            lazy
          >
            <label class="field">
              <span>Law of speed</span>
              <Select
                options={Object.entries(LAWS)}
                chosen={scenario.fire?.speed_law ?? "fds-evac"}
                choose={(law) => void set("fire.speed_law", law).then(report)}
              />
            </label>
            <Field name="fire.aversion" />
            <Field name="fire.noticed_at" blank="never" />
            <Field name="fire.lit_signs" />
            <Field name="fire.clothed" />
            <small>{open.fire_sources}</small>
          </Group>
        </>
      )}
    </>
  );
}

function pickFolder(): void {
  const picker = Object.assign(document.createElement("input"), {
    type: "file",
    webkitdirectory: true,
  });
  picker.addEventListener("change", () => {
    const files = [...(picker.files ?? [])];
    void openFire(
      files.map((file) => ({ name: file.webkitRelativePath || file.name, content: file })),
    );
  });
  picker.click();
}

async function setOrigin(typed: string): Promise<Refusal | null> {
  const origin = typed
    .trim()
    .split(/[\s,;]+/)
    .map(Number);
  return origin.length === 2 && origin.every(Number.isFinite)
    ? set("fire.origin", toToml(origin))
    : asRefusal("Type FDS's x and y in metres, such as -2.5, 0.");
}

function Fds({ open: { scenario, fire_notes } }: { open: Description }): JSX.Element {
  // The notes on smoke that is given by hand come last, and its fields say the same.
  const notes = fire_notes.slice(0, fire_notes.length - (scenario.smoke?.length ?? 0));
  const isCoverShown = overlay.value === "fire-cover";
  return (
    <div class="fire-fields">
      <div class="row">
        <b>Results of FDS</b>
        <IconButton
          icon={Trash2}
          label="Remove the results of FDS"
          onClick={() => void set("fire.fds", "none").then(report)}
        />
      </div>
      <small>{notes.join(" ")}</small>
      <TextField
        lead="Origin"
        help="FDS's x and y of the picture's bottom-left corner."
        unit="m"
        saved={(scenario.fire?.origin ?? [0, 0]).join(", ")}
        isNumber={false}
        save={setOrigin}
      />
      <Field name="fire.rotation" />
      <Field name="fire.ground" />
      <Field name="fire.head_height" />
      <button
        class="link-button"
        onClick={() => (overlay.value = isCoverShown ? "none" : "fire-cover")}
      >
        <Eye size={14} /> {isCoverShown ? "Show the smoke" : "Show where it lies"}
      </button>
      <button class="link-button" onClick={() => void lineUpFire()}>
        <Crosshair size={14} /> Line it up with the walls
      </button>
    </div>
  );
}
