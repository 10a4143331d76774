/** The link, which is copied at once, and the files. */

import { useSignal } from "@preact/signals";
import { Check, Copy } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";

import { fileStem } from "../download";
import { engine } from "../engine/client";
import { clock, count } from "../format";
import { hasFds } from "../state/fire";
import { closeDialog, pageAddress, tab } from "../state/layout";
import { asRefusal } from "../state/notices";
import { status } from "../state/playback";
import { viewAsText } from "../state/view/sharing";
import { description } from "../state/scenario";
import { compose, title } from "../state/study/draft";
import { desk } from "../engine/studyClient";
import { Dialog } from "../widgets/Dialog";
import { DownloadButton } from "../widgets/DownloadButton";
import { Warning } from "../widgets/Warning";

export function ShareDialog(): JSX.Element {
  const shared = useSignal<{ link: string; isLong: boolean } | null>(null);
  const copied = useSignal(false);
  const isStudy = tab.value === "study";
  const [view, time] = useMemo(() => [isStudy ? "" : viewAsText(), status.peek().time], []);
  const withView = useSignal(true);
  const address = () => (shared.value ? shared.value.link + (withView.value ? view : "") : "");
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(address());
      copied.value = true;
    } catch {
      // The browser wants a fresh click, or has no clipboard here. The field can still be copied.
      document.querySelector<HTMLInputElement>("dialog input")?.select();
    }
  };
  const open = description.value;
  // A picture and a scenario file would lack FDS's data.
  const isOnePlan = !isStudy && open?.floors.length === 1 && !hasFds(open.scenario);
  const problem = useSignal<string | null>(null);
  const share = async () => {
    const link = isStudy
      ? await desk().link(await compose(), pageAddress())
      : await engine.link(pageAddress());
    shared.value = { link, isLong: link.length > (await engine.longLink()) };
    await copy();
  };
  useEffect(
    () => void share().catch((thrown: unknown) => (problem.value = asRefusal(thrown).message)),
    [],
  );

  const stem = fileStem(
    isStudy ? title.value || "study" : (description.value?.scenario.name ?? ""),
  );
  return (
    <Dialog title="Share" onClose={closeDialog}>
      <p>
        {isStudy
          ? "The link holds every variant, sweep and seed, so it gives the very same results."
          : "The link holds the plan, the settings and the seed, so it gives the very same run."}{" "}
        It is stored on no server.
      </p>
      {problem.value && (
        <p class="refusal" role="alert">
          {problem.value}
        </p>
      )}
      <div class="row">
        <span class="input wide">
          <input
            aria-label="Link"
            readOnly
            value={address()}
            placeholder={problem.value ? "No link" : "Making the link…"}
            onFocus={(event) => event.currentTarget.select()}
          />
        </span>
        <button class="button" disabled={!shared.value} onClick={() => void copy()}>
          {copied.value ? <Check size={15} /> : <Copy size={15} />}
          <span aria-live="polite">{copied.value ? "Copied" : "Copy"}</span>
        </button>
      </div>
      {view && (
        <label class="row">
          <input
            type="checkbox"
            checked={withView.value}
            onChange={() => {
              withView.value = !withView.value;
              void copy();
            }}
          />
          Open at {clock(time, 1)}, with the view that I see
        </label>
      )}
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
      {!isStudy && shared.value && <Embedding link={address()} />}
      <h3>Save to a file</h3>
      <div class="row wrap">
        <DownloadButton
          label="Everything (.muster)"
          name={`${stem}.muster`}
          make={() => (isStudy ? compose() : engine.bundle())}
          primary={shared.value?.isLong ?? problem.value !== null}
        />
        {isOnePlan && (
          <DownloadButton
            label="Plan (.png)"
            name={`${stem}.png`}
            make={() => engine.planImage()}
          />
        )}
        {isOnePlan && (
          <DownloadButton
            label="Scenario (.toml)"
            name={`${stem}.toml`}
            make={() => engine.scenarioFile(stem)}
          />
        )}
      </div>
      {!isOnePlan && (
        <small>A .muster file is a zip of the scenario files, their pictures and any fire.</small>
      )}
    </Dialog>
  );
}

function Embedding({ link }: { link: string }): JSX.Element {
  const source = link.replace("#", "?embed#").replaceAll("&", "&amp;");
  return (
    <details>
      <summary>Embed it in a page or in lecture notes</summary>
      <span class="input wide">
        <input
          aria-label="Code to embed"
          readOnly
          value={`<iframe title="Evacuation in Muster" width="800" height="500" src="${source}"></iframe>`}
          onFocus={(event) => event.currentTarget.select()}
        />
      </span>
    </details>
  );
}
