import "../crate/engine/src/report/findings.css";

import type { JSX } from "preact";

import { FileInlet } from "./panels/FileInlet";
import { Messages } from "./panels/Messages";
import { Results } from "./panels/Results";
import { EmbeddedBar, TopBar } from "./panels/TopBar";
import { Transport } from "./panels/Transport";
import { Stage } from "./stage/Stage";
import { closeDialog, dialog, isEmbedded, isStudyTab, panelOpen, tab } from "./state/layout";
import { description } from "./state/scenario";
import { StepPanel } from "./steps/StepPanel";
import { FINDINGS } from "./steps/tabs";
import { lazily } from "./widgets/lazily";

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

export function App(): JSX.Element {
  const open = description.value;
  const Dialog = dialog.value && DIALOGS[dialog.value];
  const Findings = isStudyTab(tab.value) ? FINDINGS[tab.value] : null;
  return (
    <>
      {isEmbedded ? <EmbeddedBar /> : <TopBar />}
      {!isEmbedded && panelOpen.value && <StepPanel />}
      <main class={open?.editing ? "editing" : ""} inert={Findings !== null}>
        <Stage />
        {!open?.editing && <Transport />}
        {!open?.editing && <Results />}
      </main>
      {open?.editing && !Findings && <Inspector open={open} />}
      {Findings && (
        <div class="study">
          <Findings />
        </div>
      )}
      <Messages />
      {Dialog && <Dialog />}
      {!isEmbedded && <FileInlet />}
    </>
  );
}
