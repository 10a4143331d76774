import type { JSX } from "preact";

import { keysShown } from "./commands";
import { DropTarget } from "./panels/DropTarget";
import { KeyList } from "./panels/KeyList";
import { Results } from "./panels/Results";
import { Settings } from "./panels/Settings";
import { TopBar } from "./panels/TopBar";
import { Transport } from "./panels/Transport";
import { Stage } from "./stage/Stage";
import { description, openings, settingsOpen } from "./state/scenario";

export function App(): JSX.Element {
  return (
    <>
      <TopBar />
      <main>
        <Stage />
        <Transport />
        <Results />
      </main>
      {settingsOpen.value && description.value && (
        <Settings key={openings.value} open={description.value} />
      )}
      {keysShown.value && <KeyList />}
      <DropTarget />
    </>
  );
}
