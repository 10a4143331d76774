import type { JSX } from "preact";

import { DownloadDialog } from "./dialogs/DownloadDialog";
import { KeyList } from "./dialogs/KeyList";
import { LazyLayersDialog } from "./dialogs/LazyLayersDialog";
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
import { dialog, isEmbedded, settingsOpen, studyOpen } from "./state/layout";
import { description, openings } from "./state/scenario";
import { StudyView } from "./study/StudyView";

const DIALOGS = {
  open: OpenDialog,
  share: ShareDialog,
  download: DownloadDialog,
  keys: KeyList,
  layers: LazyLayersDialog,
};

export function App(): JSX.Element {
  const open = description.value;
  const Panel = open?.editing ? PlanPanel : settingsOpen.value && Settings;
  const Dialog = dialog.value && DIALOGS[dialog.value];
  return (
    <>
      {isEmbedded ? <EmbeddedBar /> : <TopBar />}
      <main class={open?.editing ? "editing" : ""} inert={studyOpen.value}>
        <Stage />
        {!open?.editing && <Transport />}
        {!open?.editing && <Results />}
      </main>
      {open?.editing && !studyOpen.value && <Inspector open={open} />}
      {studyOpen.value ? (
        <StudyView />
      ) : (
        open && Panel && <Panel key={openings.value} open={open} />
      )}
      <Messages />
      {Dialog && <Dialog />}
      {!isEmbedded && <FileInlet />}
    </>
  );
}
