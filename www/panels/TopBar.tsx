import { BookOpen, ExternalLink, FolderOpen, Keyboard, Share2 } from "lucide-preact";
import type { JSX } from "preact";

import { COMMANDS } from "../state/commands";
import icon from "../icon.svg";
import { dialog } from "../state/layout";
import { saveState } from "../state/library";
import { MANUAL } from "../state/manual";
import { description } from "../state/scenario";
import { CommandButton, dropFocus } from "../widgets/CommandButton";
import { StepBar } from "./StepBar";

const SAVE_STATES = {
  unchanged: "",
  saving: "Saving…",
  saved: "Saved in this browser",
  failed: "Not saved",
};

export function TopBar(): JSX.Element {
  const open = description.value;
  return (
    <header class="top-bar">
      <div class="identity">
        <img src={icon} alt="" width={26} height={26} />
        <span class="brand">Muster</span>
        <div class="title">
          <h1 title={open?.scenario.name}>{open?.scenario.name}</h1>
          <small>{SAVE_STATES[saveState.value]}</small>
        </div>
      </div>
      <StepBar />
      <div class="actions">
        <button class="button" onMouseDown={dropFocus} onClick={() => (dialog.value = "open")}>
          <FolderOpen size={16} /> <span>Open</span>
        </button>
        <button
          class="button"
          disabled={!open}
          onMouseDown={dropFocus}
          onClick={() => (dialog.value = "share")}
        >
          <Share2 size={16} /> <span>Share</span>
        </button>
        <a class="button plain" href={MANUAL.contents[0]} target="_blank">
          <BookOpen size={16} /> <span>Manual</span>
        </a>
        <CommandButton command={COMMANDS.keys} icon={Keyboard} />
      </div>
    </header>
  );
}

/** Stands for the top bar in a frame. */
export function EmbeddedBar(): JSX.Element {
  return (
    <header class="top-bar">
      <img src={icon} alt="" width={20} height={20} />
      <div class="title">
        <h1>{description.value?.scenario.name}</h1>
      </div>
      <a class="link-button" href={location.href.replace(/([?&])embed=?&?/, "$1")} target="_blank">
        Open in Muster <ExternalLink size={14} />
      </a>
    </header>
  );
}
