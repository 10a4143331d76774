import {
  ChartColumn,
  ExternalLink,
  FolderOpen,
  Keyboard,
  Lightbulb,
  type LucideIcon,
  PencilRuler,
  Share2,
  SlidersHorizontal,
} from "lucide-preact";
import type { JSX } from "preact";

import { COMMANDS } from "../state/commands";
import icon from "../icon.svg";
import { otherWarnings } from "../state/guesses";
import {
  dialog,
  settingsOpen,
  studyKind,
  studyOpen,
  toggleEditing,
  toggleSettings,
  toggleStudy,
} from "../state/layout";
import { saveState } from "../state/library";
import { description, editing } from "../state/scenario";
import { CommandButton, dropFocus } from "../widgets/CommandButton";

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
      <img src={icon} alt="" width={26} height={26} />
      <span class="brand">Muster</span>
      <div class="title">
        <h1>{open?.scenario.name}</h1>
        <small>{SAVE_STATES[saveState.value]}</small>
      </div>
      <BarButton icon={FolderOpen} label="Open" onClick={() => (dialog.value = "open")} />
      <BarButton
        icon={PencilRuler}
        label="Edit plan"
        onClick={toggleEditing}
        disabled={!open}
        expanded={editing.value && !studyOpen.value}
      />
      <BarButton
        icon={SlidersHorizontal}
        label="Settings"
        onClick={toggleSettings}
        disabled={!open}
        expanded={settingsOpen.value && !editing.value && !studyOpen.value}
        warnings={otherWarnings.value.length}
      />
      <BarButton
        icon={ChartColumn}
        label="Study"
        onClick={() => toggleStudy(false)}
        disabled={!open}
        expanded={studyOpen.value && studyKind.value !== "improve"}
      />
      <BarButton
        icon={Lightbulb}
        label="Improve"
        onClick={() => toggleStudy(true)}
        disabled={!open}
        expanded={studyOpen.value && studyKind.value === "improve"}
      />
      <BarButton
        icon={Share2}
        label="Share"
        primary
        onClick={() => (dialog.value = "share")}
        disabled={!open}
      />
      <CommandButton command={COMMANDS.keys} icon={Keyboard} />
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

interface Props {
  icon: LucideIcon;
  label: string;
  onClick: () => void;
  disabled?: boolean;
  expanded?: boolean;
  warnings?: number;
  primary?: boolean;
}

function BarButton({
  icon: Icon,
  label,
  onClick,
  disabled,
  expanded,
  warnings = 0,
  primary,
}: Props): JSX.Element {
  return (
    <button
      class={primary ? "button primary" : "button"}
      aria-label={label}
      aria-expanded={expanded}
      disabled={disabled}
      onMouseDown={dropFocus}
      onClick={onClick}
    >
      <Icon size={16} />
      <span>{label}</span>
      {warnings > 0 && <mark title="Warnings">{warnings}</mark>}
    </button>
  );
}
