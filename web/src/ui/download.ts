/** Long enough for any browser to have started the download. */
const KEEP_DOWNLOAD_MS = 60_000;

/** A plain link cannot carry the token, so a file is fetched first and then handed to the browser. */
export function saveFile(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
}
