import { useSignal } from "@preact/signals";
import { Download, LoaderCircle } from "lucide-preact";
import type { JSX } from "preact";

import { download } from "../download";
import { asRefusal } from "../state/notices";

interface Props {
  label: string;
  /** The file's name. */
  name: string;
  make: () => Promise<Uint8Array | string | Blob>;
  primary?: boolean;
}

/** Makes a file when it is pressed, which may take a while, and saves it. */
export function DownloadButton({ label, name, make, primary }: Props): JSX.Element {
  const isBusy = useSignal(false);
  const problem = useSignal<string | null>(null);
  const save = async () => {
    // Disabling the button would lose the focus.
    if (isBusy.value) return;
    [isBusy.value, problem.value] = [true, null];
    try {
      download(name, await make());
    } catch (thrown) {
      problem.value = asRefusal(thrown).message;
    }
    isBusy.value = false;
  };
  return (
    <>
      <button
        class={primary ? "button primary" : "button"}
        aria-busy={isBusy.value}
        onClick={() => void save()}
      >
        {isBusy.value ? <LoaderCircle size={15} class="spinning" /> : <Download size={15} />}{" "}
        {label}
      </button>
      {problem.value && (
        <p class="refusal" role="alert">
          {problem.value}
        </p>
      )}
    </>
  );
}
