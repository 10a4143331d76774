/** The link, which is copied at once, and the files. */

import { useSignal } from "@preact/signals";
import { Check, Copy, Download } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import { download, fileStem } from "../download";
import { engine } from "../engine/client";
import { count } from "../format";
import { closeDialog } from "../state/layout";
import { description } from "../state/scenario";
import { Dialog } from "../widgets/Dialog";
import { Warning } from "../widgets/Warning";

export function ShareDialog(): JSX.Element {
  const shared = useSignal<{ link: string; isLong: boolean } | null>(null);
  const copied = useSignal(false);
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(shared.value?.link ?? "");
      copied.value = true;
    } catch {
      // The browser wants a fresh click, or has no clipboard here. The field can still be copied.
      document.querySelector<HTMLInputElement>("dialog input")?.select();
    }
  };
  useEffect(() => {
    void engine.link(location.origin + location.pathname).then((made) => {
      shared.value = made;
      return copy();
    });
  }, []);

  const stem = fileStem(description.value?.scenario.name ?? "");
  const file = (
    label: string,
    ending: string,
    make: () => Promise<Uint8Array | string>,
    primary = false,
  ) => (
    <button
      class={primary ? "button primary" : "button"}
      onClick={() => void make().then((content) => download(stem + ending, content))}
    >
      <Download size={15} /> {label}
    </button>
  );
  return (
    <Dialog title="Share" onClose={closeDialog}>
      <p>
        The link holds the plan, the settings and the seed, so it gives the very same run. It is
        stored on no server.
      </p>
      <div class="row">
        <span class="input wide">
          <input
            aria-label="Link"
            readOnly
            value={shared.value?.link ?? ""}
            placeholder="Making the link…"
            onFocus={(event) => event.currentTarget.select()}
          />
        </span>
        <button class="button" disabled={!shared.value} onClick={() => void copy()}>
          {copied.value ? <Check size={15} /> : <Copy size={15} />}
          <span aria-live="polite">{copied.value ? "Copied" : "Copy"}</span>
        </button>
      </div>
      {shared.value?.isLong && (
        <Warning>
          This link has {count(shared.value.link.length)} characters, and mail and chat programs may
          cut it off. Send the .muster file instead.
        </Warning>
      )}
      {/^(localhost|127\.|\[::1\])/.test(location.hostname) && (
        <small>
          This page is served from your own machine. Others open the link by pasting it into their
          own Muster.
        </small>
      )}
      <h3>Save to a file</h3>
      <div class="row wrap">
        {file("Everything (.muster)", ".muster", () => engine.bundle(), shared.value?.isLong)}
        {file("Plan (.png)", ".png", () => engine.planImage())}
        {file("Scenario (.toml)", ".toml", () => engine.scenarioFile(`${stem}.png`))}
      </div>
    </Dialog>
  );
}
