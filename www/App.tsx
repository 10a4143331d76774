import type { JSX } from "preact";

import { KeyList } from "./dialogs/KeyList";
import { OpenDialog } from "./dialogs/OpenDialog";
import { ShareDialog } from "./dialogs/ShareDialog";
import { PlanPanel } from "./editor/PlanPanel";
import { FileInlet } from "./panels/FileInlet";
import { Results } from "./panels/Results";
import { Settings } from "./panels/Settings";
import { TopBar } from "./panels/TopBar";
import { Transport } from "./panels/Transport";
import { Stage } from "./stage/Stage";
import { dialog, settingsOpen } from "./state/layout";
import { description, openings } from "./state/scenario";

const DIALOGS = { open: OpenDialog, share: ShareDialog, keys: KeyList };

export function App(): JSX.Element {
  const open = description.value;
  const Panel = open?.editing ? PlanPanel : settingsOpen.value && Settings;
  const Dialog = dialog.value && DIALOGS[dialog.value];
  return (
    <>
      <TopBar />
      <main class={open?.editing ? "editing" : ""}>
        <Stage />
        {!open?.editing && <Transport />}
        {!open?.editing && <Results />}
      </main>
      {open && Panel && <Panel key={openings.value} open={open} />}
      {Dialog && <Dialog />}
      <FileInlet />
    </>
  );
}
