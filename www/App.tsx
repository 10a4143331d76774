import "../crate/engine/src/report/findings.css";

import type { JSX } from "preact";

import { FileInlet } from "./panels/FileInlet";
import { Messages } from "./panels/Messages";
import { Results } from "./panels/Results";
import { EmbeddedBar, TopBar } from "./panels/TopBar";
import { Transport } from "./panels/Transport";
import { Stage } from "./stage/Stage";
import {
  closeDialog,
  dialog,
  isEmbedded,
  settingsOpen,
  studyKind,
  studyOpen,
} from "./state/layout";
import { description, openings } from "./state/scenario";
import { lazily } from "./widgets/lazily";

const Settings = lazily(
  "The settings",
  async () => (await import("./panels/Settings")).Settings,
  () => (settingsOpen.value = false),
);
const PlanPanel = lazily("The editor", async () => (await import("./editor/PlanPanel")).PlanPanel);
const Inspector = lazily("The editor", async () => (await import("./editor/Inspector")).Inspector);

const DIALOGS = {
  open: lazily(
    "The dialog",
    async () => (await import("./dialogs/OpenDialog")).OpenDialog,
    closeDialog,
  ),
  share: lazily(
    "The dialog",
    async () => (await import("./dialogs/ShareDialog")).ShareDialog,
    closeDialog,
  ),
  download: lazily(
    "The dialog",
    async () => (await import("./dialogs/DownloadDialog")).DownloadDialog,
    closeDialog,
  ),
  keys: lazily("The dialog", async () => (await import("./dialogs/KeyList")).KeyList, closeDialog),
  layers: lazily(
    "The dialog",
    async () => (await import("./dialogs/layers/LayersDialog")).LayersDialog,
    closeDialog,
  ),
};

const STUDIES = {
  plans: lazily(
    "The study",
    async () => (await import("./study/StudyView")).StudyView,
    () => (studyOpen.value = false),
  ),
  ship: lazily(
    "The assessment",
    async () => (await import("./study/AssessmentView")).AssessmentView,
    () => (studyKind.value = "plans"),
  ),
  improve: lazily(
    "The search",
    async () => (await import("./improve/ImproveView")).ImproveView,
    () => (studyKind.value = "plans"),
  ),
};

export function App(): JSX.Element {
  const open = description.value;
  const Panel = open?.editing ? PlanPanel : settingsOpen.value && Settings;
  const Dialog = dialog.value && DIALOGS[dialog.value];
  const Study = STUDIES[studyKind.value];
  return (
    <>
      {isEmbedded ? <EmbeddedBar /> : <TopBar />}
      <main class={open?.editing ? "editing" : ""} inert={studyOpen.value}>
        <Stage />
        {!open?.editing && <Transport />}
        {!open?.editing && <Results />}
      </main>
      {open?.editing && !studyOpen.value && <Inspector open={open} />}
      {studyOpen.value ? <Study /> : open && Panel && <Panel key={openings.value} open={open} />}
      <Messages />
      {Dialog && <Dialog />}
      {!isEmbedded && <FileInlet />}
    </>
  );
}
