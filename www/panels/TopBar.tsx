import { FolderOpen, Keyboard, SlidersHorizontal } from "lucide-preact";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";

import { COMMANDS } from "../commands";
import icon from "../icon.svg";
import { EXAMPLES } from "../state/examples";
import { description, openExample, openFiles, settingsOpen } from "../state/scenario";
import { CommandButton } from "../widgets/CommandButton";

export function TopBar(): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const warnings = description.value?.warnings.length ?? 0;
  return (
    <header class="top-bar">
      <img src={icon} alt="" width={26} height={26} />
      <span class="brand">Muster</span>
      <h1>{description.value?.scenario.name}</h1>
      <select
        class="button"
        aria-label="Examples"
        value=""
        onChange={({ currentTarget: menu }) => {
          void openExample(menu.value);
          menu.value = "";
          menu.blur();
        }}
      >
        <option value="" hidden>
          Examples
        </option>
        {EXAMPLES.map(({ id, title }) => (
          <option key={id} value={id}>
            {title}
          </option>
        ))}
      </select>
      <button
        class="button"
        title="An image, alone or with its .toml or .conf"
        onClick={() => picker.current?.click()}
      >
        <FolderOpen size={16} />
        <span>Open plan</span>
      </button>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget: input }) => {
          void openFiles([...(input.files ?? [])]);
          input.value = "";
        }}
      />
      <button
        class="button"
        aria-expanded={settingsOpen.value}
        onClick={() => (settingsOpen.value = !settingsOpen.value)}
      >
        <SlidersHorizontal size={16} />
        <span>Settings</span>
        {warnings > 0 && <mark title="Warnings">{warnings}</mark>}
      </button>
      <CommandButton command={COMMANDS.keys} icon={Keyboard} />
    </header>
  );
}
