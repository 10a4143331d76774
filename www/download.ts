/** Saves files to the user's disk. */

/** Long enough for the browser to have started on the file. */
const KEEP_MS = 60_000;

/** A title without the characters that some file system refuses. */
export function fileStem(title: string): string {
  return (
    title
      .replace(/[^\p{L}\p{N}_-]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 80) || "plan"
  );
}

export function download(name: string, content: Uint8Array | string | Blob): void {
  const href = URL.createObjectURL(
    new Blob([content as BlobPart], { type: "application/octet-stream" }),
  );
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}
