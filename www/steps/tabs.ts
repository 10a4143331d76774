/** What each tab holds. It is fetched when it is first shown. */

import type { FunctionComponent } from "preact";

import type { Description } from "../generated/types";
import type { StudyTab, Tab } from "../state/layout";
import type { Topic } from "../state/manual";
import { lazily } from "../widgets/lazily";

type Contents = FunctionComponent<{ open: Description }>;

interface Entry {
  label: string;
  topic: Topic;
  Contents: Contents;
  /** Whether the warnings are among its contents, and so need no pinning under them. */
  listsWarnings?: boolean;
}

function entry(label: string, topic: Topic, fetch: () => Promise<Contents>): Entry {
  return { label, topic, Contents: lazily("The panel", fetch) };
}

export const TABS: Record<Tab, Entry> = {
  drawing: {
    ...entry("Drawing", "plans", async () => (await import("../editor/PlanPanel")).PlanPanel),
    listsWarnings: true,
  },
  "ways-out": entry("Ways out", "plans", async () => (await import("./WaysOut")).WaysOut),
  fire: entry("Fire", "fire", async () => (await import("../panels/fire/Fire")).Fire),
  ship: entry("Ship", "ships", async () => (await import("../panels/drill/Ship")).Ship),
  people: entry("People", "people", async () => (await import("./People")).People),
  run: entry("Run", "watching", async () => (await import("./Run")).Run),
  result: {
    ...entry("This run", "checking", async () => (await import("./Check")).Check),
    listsWarnings: true,
  },
  study: entry("Many runs", "studies", async () => (await import("../study/Builder")).Builder),
  assessment: entry(
    "IMO's cases",
    "assessment",
    async () => (await import("../study/AssessmentView")).AssessmentForm,
  ),
  improve: entry(
    "Improve",
    "improving",
    async () => (await import("../improve/BriefForm")).BriefForm,
  ),
  report: entry("Report", "report", async () => (await import("./Report")).Report),
};

export const FINDINGS: Record<StudyTab, FunctionComponent> = {
  study: lazily("The study", async () => (await import("../study/StudyView")).StudyView),
  assessment: lazily(
    "The assessment",
    async () => (await import("../study/AssessmentView")).AssessmentView,
  ),
  improve: lazily("The search", async () => (await import("../improve/ImproveView")).ImproveView),
};
