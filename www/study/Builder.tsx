/** The form that puts a study together. */

import { Pin, Play, Plus, Share2, X } from "lucide-preact";
import type { JSX } from "preact";

import { clock, counted } from "../format";
import { dialog, openTab } from "../state/layout";
import { continueWith, flush } from "../state/library";
import { parameters, values } from "../state/scenario";
import {
  clear,
  compose,
  firstSeeds,
  includesOpen,
  leaveOpenOut,
  openName,
  pinned,
  pinOpen,
  runCount,
  seeds,
  sweeps,
  targetTime,
  title,
} from "../state/study/draft";
import { cancel, forget, isBusy, progress, runStudy, setTargetTime } from "../state/study/running";
import { IconButton } from "../widgets/IconButton";
import { TextField } from "../widgets/TextField";
import { LoseButton } from "./LoseButton";

export function Builder(): JSX.Element {
  const startOver = () => {
    forget();
    clear();
  };
  return (
    <div class="builder">
      <fieldset disabled={isBusy(progress.value)}>
        <label class="row">
          <h3>Runs of each case</h3>
          <span class="input narrow">
            <input
              type="number"
              min={1}
              required
              key={seeds.value.length}
              defaultValue={seeds.value.length}
              onChange={({ currentTarget: input }) => {
                if (input.reportValidity()) seeds.value = firstSeeds(input.valueAsNumber);
              }}
            />
          </span>
        </label>
        <TextField
          lead={<h3>Target time</h3>}
          help="Everyone should be out by this time. Type seconds, or minutes as 4:00."
          saved={
            targetTime.value === null
              ? ""
              : clock(targetTime.value, Number.isInteger(targetTime.value) ? 0 : 1)
          }
          blank="such as 4:00"
          isNumber={false}
          save={(typed) => Promise.resolve(setTargetTime(typed))}
        />
      </fieldset>
      <div class="row wrap">
        <RunButton />
        <button class="button" onClick={() => (dialog.value = "share")}>
          <Share2 size={14} /> Share the study
        </button>
        <button class="link-button" onClick={startOver}>
          Start over
        </button>
      </div>
      <fieldset disabled={isBusy(progress.value)}>
        <Variants />
        <Sweeps />
        <span class="input wide">
          <input
            aria-label="Study title"
            placeholder="Title of the study"
            value={title.value}
            onInput={(event) => (title.value = event.currentTarget.value)}
          />
        </span>
      </fieldset>
      {!isBusy(progress.value) && (
        <section class="losses">
          <h3>What if a way out is lost?</h3>
          <LoseButton />
        </section>
      )}
    </div>
  );
}

/** Starts the study, or cancels it while it runs. */
export function RunButton(): JSX.Element {
  return isBusy(progress.value) ? (
    <button class="button" onClick={cancel}>
      Cancel
    </button>
  ) : (
    <button class="button primary" disabled={runCount.value === 0} onClick={() => void runStudy()}>
      <Play size={14} /> Do {counted(runCount.value, "run")}
    </button>
  );
}

function Variants(): JSX.Element {
  const pinAndEdit = async () => {
    await pinOpen();
    // The copy gets a record of its own, so that the original stays as it is.
    await flush();
    continueWith(null);
    openTab("drawing");
    // Saves the pinned plan. A mistake in the rest of the form is reported when it is run.
    await compose().catch(() => undefined);
  };
  const rename = (position: number, name: string) =>
    (pinned.value = pinned.value.map((variant, at) =>
      at === position ? { ...variant, name } : variant,
    ));
  return (
    <section>
      <h3>Variants</h3>
      {pinned.value.map(({ name }, position) => (
        <div key={position} class="row">
          <Pin size={14} />
          <input
            class="name-field"
            aria-label={`Variant ${position + 1}`}
            value={name}
            onInput={(event) => rename(position, event.currentTarget.value)}
          />
          <IconButton
            icon={X}
            label={`Remove ${name}`}
            onClick={() => (pinned.value = pinned.value.filter((_, at) => at !== position))}
          />
        </div>
      ))}
      {includesOpen.value && (
        <div class="row open-variant">
          <span class="name">{openName()}</span>
          <small>the open plan</small>
          {pinned.value.length > 0 && (
            <IconButton icon={X} label="Leave the open plan out" onClick={leaveOpenOut} />
          )}
        </div>
      )}
      <button class="link-button" onClick={() => void pinAndEdit()}>
        <Plus size={14} />{" "}
        {includesOpen.value
          ? "Pin it, and edit a copy to compare"
          : "Edit the open plan to compare"}
      </button>
    </section>
  );
}

function Sweeps(): JSX.Element {
  const change = (position: number, part: "key" | "values", text: string) =>
    (sweeps.value = sweeps.value.map((sweep, at) =>
      at === position ? { ...sweep, [part]: text } : sweep,
    ));
  const keys = new Set([...parameters.value.map(({ key }) => key), ...values.value.keys()]);
  keys.delete("seed");
  keys.delete("target_time");
  return (
    <section>
      <h3>Swept parameters</h3>
      {sweeps.value.map(({ key, values: typed }, position) => (
        <div key={position} class="sweep">
          <span class="input wide">
            <input
              list="sweep-keys"
              aria-label={`Key of sweep ${position + 1}`}
              placeholder="people.speed"
              value={key}
              onInput={(event) => change(position, "key", event.currentTarget.value)}
            />
          </span>
          <IconButton
            icon={X}
            label={`Remove sweep ${position + 1}`}
            onClick={() => (sweeps.value = sweeps.value.filter((_, at) => at !== position))}
          />
          <span class="input wide">
            <input
              aria-label={`Values of sweep ${position + 1}`}
              placeholder="0.8, 1.0, 1.2"
              value={typed}
              onInput={(event) => change(position, "values", event.currentTarget.value)}
            />
          </span>
        </div>
      ))}
      <datalist id="sweep-keys">
        {[...keys].map((key) => (
          <option
            key={key}
            value={key}
            label={parameters.value.find((parameter) => parameter.key === key)?.label}
          />
        ))}
      </datalist>
      <button
        class="link-button"
        onClick={() => (sweeps.value = [...sweeps.value, { key: "", values: "" }])}
      >
        <Plus size={14} /> Sweep a parameter
      </button>
    </section>
  );
}
