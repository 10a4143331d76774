/** What held the crowd up, in the engine's sentences. While it shows, so do its marks on the plan. */

import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import { clock } from "../format";
import type { Diagnosis } from "../generated/types";
import { isEmbedded, openTab } from "../state/layout";
import { isDiagnosisShown } from "../state/view/spotlight";
import { Warning } from "../widgets/Warning";

export function DiagnosisPage({ diagnosis }: { diagnosis: Diagnosis }): JSX.Element {
  const { sentences, hand_calculation: byHand } = diagnosis;
  useEffect(() => {
    isDiagnosisShown.value = true;
    return () => (isDiagnosisShown.value = false);
  }, []);
  return (
    <div class="places diagnosis-page" role="group" aria-label="Diagnosis" tabIndex={0}>
      <ul>
        {sentences.map((sentence) => (
          <li key={sentence}>{sentence}</li>
        ))}
        {byHand && <li>{byHand.explanation}</li>}
      </ul>
      {byHand?.warning && <Warning>{byHand.warning}</Warning>}
      {!isEmbedded && (
        <button class="link-button" onClick={() => openTab("improve")}>
          Find the change that helps most
        </button>
      )}
    </div>
  );
}

/** The gist, beside the answer. */
export function DiagnosisLine({
  diagnosis: { bottlenecks, hand_calculation: byHand },
  show,
}: {
  diagnosis: Diagnosis;
  show: () => void;
}): JSX.Element | null {
  const [worst] = bottlenecks;
  if (!worst && !byHand?.warning) return null;
  return (
    <p class="worst-place">
      {worst && `The worst bottleneck is ${worst.kind === "floor" ? "in " : ""}${worst.name}. `}
      {byHand?.warning && <mark>By hand it takes {clock(byHand.time)}.</mark>}{" "}
      <button class="link-button" onClick={show}>
        Why?
      </button>
    </p>
  );
}
