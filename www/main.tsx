import "./styles/base.css";
import "./styles/layout.css";
import "./styles/stage.css";
import "./styles/results.css";
import "./styles/forms.css";

import { render } from "preact";

import { App } from "./App";
import { runCommandFor } from "./commands";
import { engine, engineReady } from "./engine/client";
import { FIRST_EXAMPLE } from "./state/examples";
import { asRefusal, notice, working } from "./state/notices";
import { openExample, parameters } from "./state/scenario";

async function start(): Promise<void> {
  await working("Loading", () => engineReady);
  parameters.value = await engine.parameters();
  await openExample(FIRST_EXAMPLE);
}

render(<App />, document.getElementById("app") ?? document.body);
addEventListener("keydown", runCommandFor);
start().catch((thrown: unknown) => {
  notice.value = {
    tone: "error",
    title: "Muster could not start",
    message: `It needs a current browser with WebAssembly, and must be served over HTTP. The engine said: ${asRefusal(thrown).message}`,
  };
});
