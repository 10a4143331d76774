/** How a run ended, and what its time should be read beside. */

import { useSignal } from "@preact/signals";
import { CircleCheck, CircleQuestionMark, TriangleAlert } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import { engine } from "../engine/client";
import { clock, count } from "../format";
import type { End, Summary } from "../generated/types";
import { guesses } from "../state/guesses";
import { isEmbedded, openTab, viewOpen } from "../state/layout";
import { resultTime, summary, timeBeforeChange } from "../state/playback";
import { description } from "../state/scenario";
import { overlay } from "../state/view/appearance";

const ENDINGS: Record<Exclude<End, "awaiting-rescue" | "incapacitated">, string> = {
  "all-out": "All out in",
  "exits-full": "Exits full after",
  stalled: "Stalled after",
  "time-limit": "Time limit reached at",
  "count-reached": "Enough out in",
  assembled: "All assembled in",
};

const ICONS = { good: CircleCheck, unsure: CircleQuestionMark, bad: TriangleAlert };

/** What the time should be read beside. */
export function Context(): JSX.Element | null {
  const [scenario, before] = [description.value?.scenario, timeBeforeChange.value];
  const startsAtOnce = description.value?.is_movement_only;
  const isBrisk = summary.value?.within_target && scenario?.preset === "measured";
  if (before === null && !startsAtOnce && !isBrisk) return null;
  return (
    <small>
      {before !== null && `Before the last change it took ${clock(before)}. `}
      {isBrisk && "This is a fit, brisk crowd; the preset IMO gives a cautious estimate. "}
      {startsAtOnce && "The time has no pre-movement time in it: everyone starts at once."}
    </small>
  );
}

export function CannotRun({ reason }: { reason: string }): JSX.Element {
  return (
    <>
      <h2 class="verdict bad">
        <TriangleAlert size={18} /> Not ready to run
      </h2>
      <p>{reason}</p>
      {!isEmbedded && (
        <button class="link-button" onClick={() => openTab("drawing")}>
          Mend the plan
        </button>
      )}
    </>
  );
}

export function Verdict({ result }: { result: Summary }): JSX.Element {
  const { end, inside, injured, awaiting_rescue, assembled, traffic, within_target } = result;
  const time = resultTime.value ?? result.time;
  if (end === "awaiting-rescue") return <AwaitingRescue {...result} />;
  if (end === "incapacitated") return <Incapacitated {...result} />;
  const isPassage = description.value?.is_open_ended && end !== "exits-full";
  const jamAt = isPassage ? (traffic?.jam_at ?? null) : null;
  const flowed = isPassage && jamAt === null && end === "time-limit";
  const isComplete =
    (end === "all-out" || end === "count-reached" || end === "assembled") && injured === 0;
  const target = description.value?.scenario.target_time;
  const isGood =
    awaiting_rescue === 0 && (within_target ?? (isComplete || (flowed && injured === 0)));
  const specials: [unknown, string][] = [
    [jamAt !== null, "Jammed at"],
    [flowed, "Flowed freely for"],
    [end === "all-out" && injured > 0, "All but the injured out in"],
    [end === "assembled" && injured > 0, "All but the injured in place in"],
    [end === "assembled" && assembled < inside, "All in place in"],
    [end === "assembled" && result.evacuated > 0, "All assembled or out in"],
    [end === "stalled" && inside === 0, "Everyone placed was out in"],
  ];
  const special = specials.find(([holds]) => holds)?.[1];
  const inFire = result.fire?.verdict ?? "pass";
  const isUnsure = guesses.value.length > 0 || inFire !== "pass";
  const tone = !isGood || inFire === "fail" ? "bad" : isUnsure ? "unsure" : "good";
  const Icon = ICONS[tone];
  return (
    <>
      <h2 class={`verdict ${tone}`}>
        <Icon size={18} />
        {special ?? (end && ENDINGS[end])} {clock(jamAt ?? time)}
        <small>{(jamAt ?? time).toFixed(1)} s</small>
      </h2>
      {within_target !== null && target != null && <p>{againstTarget(time, target, isComplete)}</p>}
      <LeftBehind {...result} />
    </>
  );
}

/** Such a run has no evacuation time, so its heading gives none. */
function AwaitingRescue(result: Summary): JSX.Element {
  const [waiting, target] = [result.awaiting_rescue, description.value?.scenario.target_time];
  return (
    <>
      <h2 class="verdict bad">
        <TriangleAlert size={18} />
        Not all out: {count(waiting)} {waiting === 1 ? "awaits" : "await"} rescue
      </h2>
      <p>
        So this run has no evacuation time.{" "}
        {target != null && againstTarget(result.time, target, false)}
      </p>
      <LeftBehind {...result} />
    </>
  );
}

/** Nor has this one. The verdict on the fire says so. */
function Incapacitated({ incapacitated }: Summary): JSX.Element {
  return (
    <h2 class="verdict bad">
      <TriangleAlert size={18} />
      Not all out: {count(incapacitated)} incapacitated
    </h2>
  );
}

export function LeftBehind({ left_behind }: Summary): JSX.Element {
  return (
    <>
      {left_behind.map((group) => (
        <p key={group.reason}>
          <b>{count(group.count)}</b> {group.explanation}
        </p>
      ))}
    </>
  );
}

function againstTarget(time: number, target: number, isComplete: boolean): string {
  if (!isComplete) return `The target of ${clock(target)} is missed.`;
  const margin = Math.abs(time - target);
  const by = margin < 10 ? `${margin.toFixed(1)} s` : clock(margin);
  return `That is ${by} ${time <= target ? "within" : "over"} the target of ${clock(target)}.`;
}

/** Warns of the places that IMO would call congested. */
export function Crowding({ result }: { result: Summary }): JSX.Element | null {
  const seconds = useSignal<number[]>([]);
  useEffect(() => {
    seconds.value = [];
    // A failed engine is reported where it is replaced.
    engine.crowdedPlaces().then(
      (found) => (seconds.value = [...found]),
      () => undefined,
    );
  }, [result.state_hash]);
  const [longest] = seconds.value;
  if (longest === undefined) return null;
  const show = () => {
    overlay.value = "crowding";
    viewOpen.value = true;
  };
  const places = seconds.value.length;
  return (
    <p class="crowding">
      <mark>Crowded</mark> Over 4 people a m²{" "}
      {places === 1 ? "in one place, for" : `in ${places} places, for up to`} {clock(longest)}.{" "}
      <button class="link-button" onClick={show}>
        Show where
      </button>
    </p>
  );
}
