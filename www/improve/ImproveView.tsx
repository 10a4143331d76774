/** The search for a better design: its progress and its proposals. */

import "../styles/improve.css";

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { fileStem } from "../download";
import { openTab } from "../state/layout";
import { description } from "../state/scenario";
import { findings, isOutdated, problem, progress, search } from "../state/study/improving";
import { Heading } from "../study/Heading";
import { ReportFiles } from "../study/ReportFiles";
import { Warning } from "../widgets/Warning";
import { MarkedPlan } from "./MarkedPlan";
import { Proposals } from "./Proposals";

export function ImproveView(): JSX.Element {
  const chosen = useSignal(0);
  const [found, open] = [findings.value, description.value];
  const shown = Math.min(chosen.value, (found?.proposals.length ?? 0) - 1);
  return (
    <section class="findings improvements" aria-label="Findings">
      {problem.value ? (
        <p class="refusal" role="alert">
          {problem.value}
        </p>
      ) : progress.value ? (
        <Heading progress={progress.value} files={<SearchFiles />} isRough />
      ) : (
        <header>
          <h2>Which change helps most?</h2>
          <p>
            Muster tries designs on the same crowds, drops the poor ones early, and confirms the
            best on fresh ones.
          </p>
        </header>
      )}
      {isOutdated.value && (
        <Warning>
          These findings are of {search.value?.name} as it was when the search began.
        </Warning>
      )}
      {found && <Proposals found={found} chosen={shown} choose={(at) => (chosen.value = at)} />}
      {found?.is_confirmed && found.proposals.length === 0 && (
        <p class="note">
          Allow other changes, or check that the plan holds its design load.{" "}
          <button class="link-button" onClick={() => openTab("people")}>
            Go to the people
          </button>
        </p>
      )}
      {open && (
        <MarkedPlan open={open} marks={isOutdated.value ? [] : found?.proposals[shown]?.marks} />
      )}
      {found?.warnings.map((warning) => (
        <Warning key={warning}>{warning}</Warning>
      ))}
    </section>
  );
}

export function SearchFiles(): JSX.Element | null {
  if (!search.value || !findings.value?.is_confirmed) return null;
  const { name, desk } = search.value;
  return (
    <ReportFiles
      stem={`${fileStem(name)}-proposals`}
      write={(page, title) => desk.api.searchReport(page, title)}
    />
  );
}
