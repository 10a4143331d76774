import "./styles/base.css";
import "./styles/layout.css";
import "./styles/steps.css";
import "./styles/stage.css";
import "./styles/results.css";
import "./styles/forms.css";
import "./styles/editor.css";
import "./styles/review.css";
import "./styles/analysis.css";
import "./styles/study.css";
import "./styles/gallery.css";

import { render } from "preact";

import { App } from "./App";
import { runCommandFor } from "./state/commands";
import { engine, engineReady } from "./engine/client";
import { asRefusal, notice, working } from "./state/notices";
import { isEmbedded } from "./state/layout";
import { keepForOffline } from "./state/offline";
import { openAtStart } from "./state/opening";
import { atStart, when } from "./state/playback";
import { parameters } from "./state/scenario";
import { holdHelpUntilRelease } from "./widgets/holdHelp";
import { fetchAllParts } from "./widgets/lazily";

async function start(): Promise<void> {
  await working("Loading", () => engineReady);
  parameters.value = await engine.parameters();
  await openAtStart();
  // The rest must not compete with what the first frames need.
  await when(() => !atStart.value, AbortSignal.timeout(2000)).catch(() => undefined);
  // If it fails, it is tried again when something needs it.
  await engine.loadWhole().catch(() => undefined);
  if (isEmbedded) return;
  fetchAllParts();
  keepForOffline();
}

document.body.classList.toggle("embedded", isEmbedded);
render(<App />, document.getElementById("app") ?? document.body);
addEventListener("keydown", runCommandFor);
addEventListener("mousedown", holdHelpUntilRelease, { capture: true });
start().catch((thrown: unknown) => {
  notice.value = {
    tone: "error",
    title: "Muster could not start",
    message: `It needs a current browser with WebAssembly, and must be served over HTTP. The engine said: ${asRefusal(thrown).message}`,
  };
});
