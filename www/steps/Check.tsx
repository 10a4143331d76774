/** The questions to put to a result before it is trusted, each with its answer. */

import {
  CircleCheck,
  CircleDashed,
  CircleQuestionMark,
  Info,
  SkipForward,
  TriangleAlert,
} from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";

import { counted } from "../format";
import type { Description, Diagnosis, FireVerdict } from "../generated/types";
import { showMargins } from "../panels/fire/FireResult";
import { isCalibrated, ModelNote } from "../panels/Models";
import { LeftBehind, Verdict } from "../panels/Verdict";
import { isShip } from "../state/drill";
import { hasFire } from "../state/fire";
import { doubtOf, guesses, otherWarnings } from "../state/guesses";
import { openTab, phone, resultPage, type Tab } from "../state/layout";
import type { Topic } from "../state/manual";
import { runToEnd, summary } from "../state/playback";
import { HelpLink } from "../widgets/HelpLink";
import { Warning } from "../widgets/Warning";

const ICONS = {
  good: CircleCheck,
  unsure: CircleQuestionMark,
  bad: TriangleAlert,
  told: Info,
  open: CircleDashed,
};
type Tone = keyof typeof ICONS;

const FIRE_TONES: Record<FireVerdict, Tone> = {
  pass: "good",
  partial: "unsure",
  unknown: "unsure",
  fail: "bad",
};

export function Check({ open }: { open: Description }): JSX.Element {
  const [result, { scenario, blocking_error }] = [summary.value, open];
  const isIncomplete =
    result !== null &&
    result.left_behind.length > 0 &&
    result.end !== "count-reached" &&
    !open.is_open_ended;
  return (
    <>
      {/* There the panel covers the result. */}
      {result && phone.matches && <Verdict result={result} />}
      {blocking_error ? (
        <Warning>{blocking_error}</Warning>
      ) : (
        !result && (
          <section class="card">
            <p>The diagnosis, the hand calculation and the margins come at the end of the run.</p>
            <button class="button primary" onClick={runToEnd}>
              <SkipForward size={15} /> Finish the run
            </button>
          </section>
        )
      )}
      <ul class="checks">
        {result && isIncomplete && !phone.matches && (
          <Item tone="bad" title="Not everyone got out" help="ending">
            <LeftBehind {...result} />
          </Item>
        )}
        {hasFire(scenario) && <Margin />}
        <Doubts />
        {open.is_movement_only && (
          <Item tone="unsure" title="Everyone starts at once" help="people">
            <p>So the time is that of movement alone, and a real evacuation takes longer.</p>
            <Way to="people">Give a pre-movement time</Way>
          </Item>
        )}
        {!isCalibrated(scenario) && (
          <Item tone="unsure" title="The model is not calibrated" help="models">
            <ModelNote scenario={scenario} />
          </Item>
        )}
        {result?.diagnosis && <Diagnosed diagnosis={result.diagnosis} />}
        <Item tone="open" title="One run is one draw of chance" help="studies">
          <Way to="study">Run many seeds, or compare variants</Way>
        </Item>
        {isShip.value && (
          <Item tone="open" title="IMO's standard" help="assessment">
            <Way to="assessment">Assess the ship by its cases</Way>
          </Item>
        )}
        {!hasFire(scenario) && (
          <Item tone="open" title="A margin of safety needs a fire" help="fire">
            <Way to="fire">Add the results of FDS, or smoke</Way>
          </Item>
        )}
      </ul>
    </>
  );
}

function Doubts(): JSX.Element {
  const [guessed, warnings] = [guesses.value, otherWarnings.value];
  if (guessed.length + warnings.length === 0)
    return <Item tone="good" title="The input has no warnings" help="limits" />;
  return (
    <>
      {warnings.length > 0 && (
        <Item tone="unsure" title={counted(warnings.length, "warning")}>
          {warnings.map((warning) => (
            <p key={warning} class="doubt">
              {warning}
            </p>
          ))}
        </Item>
      )}
      {guessed.length > 0 && (
        <Item
          tone="unsure"
          title={`${counted(guessed.length, "guess", "guesses")} to confirm`}
          help="review"
        >
          {guessed.map(({ warning }) => (
            <p key={warning} class="doubt">
              {doubtOf(warning)}
            </p>
          ))}
          <Way to="drawing">Review them on the plan</Way>
        </Item>
      )}
    </>
  );
}

function Margin(): JSX.Element {
  const fire = summary.value?.fire;
  return (
    <Item
      tone={fire?.verdict ? FIRE_TONES[fire.verdict] : "open"}
      title="Margin of safety"
      help="margin"
    >
      {fire && (
        <>
          <p>{fire.explanation}</p>
          {fire.warnings.map((warning) => (
            <p key={warning} class="doubt">
              {warning}
            </p>
          ))}
          <button class="link-button" onClick={showMargins}>
            Show each room's margin
          </button>
        </>
      )}
      <Way to="fire">Set the fire and its alarm</Way>
    </Item>
  );
}

function Diagnosed({ diagnosis }: { diagnosis: Diagnosis }): JSX.Element {
  const { sentences, hand_calculation: byHand } = diagnosis;
  return (
    <>
      <Item tone="told" title="What holds the crowd up" help="diagnosis">
        {sentences.slice(0, 2).map((sentence) => (
          <p key={sentence}>{sentence}</p>
        ))}
        <button class="link-button" onClick={() => (resultPage.value = "Diagnosis")}>
          Show it all, and mark it on the plan
        </button>
      </Item>
      {byHand && (
        <Item
          tone={byHand.warning ? "unsure" : "told"}
          title="Hand calculation"
          help="handCalculation"
        >
          <p>{byHand.explanation}</p>
          {byHand.warning && <p class="doubt">{byHand.warning}</p>}
        </Item>
      )}
    </>
  );
}

interface ItemProps {
  tone: Tone;
  title: string;
  help?: Topic;
  children?: ComponentChildren;
}

function Item({ tone, title, help, children }: ItemProps): JSX.Element {
  const Icon = ICONS[tone];
  return (
    <li class={tone}>
      <div class="row">
        <Icon size={16} />
        <h3>{title}</h3>
        {help && <HelpLink topic={help} />}
      </div>
      {children}
    </li>
  );
}

function Way({ to, children }: { to: Tab; children: string }): JSX.Element {
  return (
    <button class="link-button" onClick={() => openTab(to)}>
      {children}
    </button>
  );
}
