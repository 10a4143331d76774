/** What a search may change, and to what end. */

import "../styles/improve.css";

import { useSignal } from "@preact/signals";
import { Play, Search } from "lucide-preact";
import type { JSX } from "preact";

import type { Aim, Brief } from "../generated/types";
import { brief, cancel, canResume, improve, progress, resume } from "../state/study/improving";
import { isBusy } from "../state/study/running";
import { LoseButton } from "../study/LoseButton";
import { Select } from "../widgets/Select";

const AIMS: [Aim, string][] = [
  ["mean", "The mean time"],
  ["p95", "The 95th percentile"],
  ["margin", "The margin against the fire"],
];

function change(part: Partial<Brief>): void {
  brief.value = { ...brief.value, ...part };
}

export function BriefForm(): JSX.Element {
  const isSearching = isBusy(progress.value);
  const { add_exit, widen, assign, aim } = brief.value;
  const start = (event: Event) => {
    event.preventDefault();
    void improve();
  };
  return (
    <div class="builder brief">
      <form onSubmit={start}>
        <fieldset disabled={isSearching}>
          <section>
            <h3>What may change</h3>
            <Width part="add_exit" label="Add an exit" name="Width of the new exit" least={0.5} />
            <Width
              part="widen"
              label="Widen doors and stairs"
              name="Width to share out"
              least={0.05}
            />
            <label class="row">
              <input
                type="checkbox"
                checked={assign}
                onChange={(event) => change({ assign: event.currentTarget.checked })}
              />
              Send zones to other exits or stations
            </label>
          </section>
          <label class="row">
            <h3>Aim</h3>
            <Select options={AIMS} chosen={aim} choose={(own) => change({ aim: own })} />
          </label>
        </fieldset>
        <div class="row wrap">
          {isSearching ? (
            <button key="cancel" type="button" class="button" onClick={cancel}>
              Cancel
            </button>
          ) : (
            <>
              {canResume.value && (
                <button type="button" class="button primary" onClick={() => void resume()}>
                  <Play size={14} /> Resume
                </button>
              )}
              <button
                class={canResume.value ? "button" : "button primary"}
                disabled={add_exit === null && widen === null && !assign}
              >
                <Search size={14} /> Search
              </button>
            </>
          )}
        </div>
      </form>
      <section>
        <h3>What if a way out is lost?</h3>
        <LoseButton />
      </section>
    </div>
  );
}

interface WidthProps {
  part: "add_exit" | "widen";
  label: string;
  /** Names the width for a screen reader. */
  name: string;
  /** m */
  least: number;
}

/** A change that is allowed or not, with its width. */
function Width({ part, label, name, least }: WidthProps): JSX.Element {
  const metres = useSignal(brief.value[part] ?? 1);
  const isOn = brief.value[part] !== null;
  return (
    <div class="row">
      <label class="row">
        <input
          type="checkbox"
          checked={isOn}
          onChange={() => change({ [part]: isOn ? null : metres.value })}
        />
        {label}
      </label>
      <span class="input narrow" title={name}>
        <input
          type="number"
          aria-label={name}
          min={least}
          max={20}
          step="any"
          required
          disabled={!isOn}
          defaultValue={metres.peek()}
          onInput={({ currentTarget: input }) => {
            if (input.validity.valid) change({ [part]: (metres.value = input.valueAsNumber) });
          }}
        />
        <small>m</small>
      </span>
    </div>
  );
}
