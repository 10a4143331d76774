import type { JSX } from "preact";

import { DownloadDialog } from "./dialogs/DownloadDialog";
import { KeyList } from "./dialogs/KeyList";
import { OpenDialog } from "./dialogs/OpenDialog";
import { ShareDialog } from "./dialogs/ShareDialog";
import { Inspector } from "./editor/Inspector";
import { PlanPanel } from "./editor/PlanPanel";
import { FileInlet } from "./panels/FileInlet";
import { Messages } from "./panels/Messages";
import { Results } from "./panels/Results";
import { Settings } from "./panels/Settings";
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
import { StudyView } from "./study/StudyView";
import { lazily } from "./widgets/lazily";

const DIALOGS = {
  open: OpenDialog,
  share: ShareDialog,
  download: DownloadDialog,
  keys: KeyList,
  layers: lazily(
    "The dialog",
    async () => (await import("./dialogs/layers/LayersDialog")).LayersDialog,
    closeDialog,
  ),
};

const STUDIES = {
  plans: StudyView,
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
