// Opens the files that the command `tropiscope FILE…` serves along with the page. The command adds
// a meta tag with a base URL. `<base>names` lists the files, and `<base><index>` is each file.

import { STORAGE_PREFIX } from "../storage/storage-prefix";
import { reportFailure } from "../widgets/notices";
import { embeddedPanels } from "../workspace/panel-ids";
import { openFiles } from "./open";

/** The sessionStorage key that holds the base URL of the files that this tab has opened. */
const STORAGE_KEY = `${STORAGE_PREFIX} served`;
/** Whether the URL holds a shared workspace or a lesson, which takes precedence over the files. */
const hasLinkOrLesson =
  location.hash.length > 1 || new URLSearchParams(location.search).has("lesson");

/**
 * Records that this tab opens the files at `base`, and returns whether it has done so before. A
 * reload must restore the user's work instead of opening the files again.
 */
function checkAndMarkOpened(base: string): boolean {
  try {
    const wasOpened = sessionStorage.getItem(STORAGE_KEY) === base;
    sessionStorage.setItem(STORAGE_KEY, base);
    return wasOpened;
  } catch {
    return false;
  }
}

/** Fetches a URL, and throws if the server answers with an error. */
async function fetchOrThrow(url: string): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  return response;
}

/** Fetches and opens the served files, if there are any that this tab has not opened yet. */
export async function openServedFiles(): Promise<void> {
  const base = document.querySelector<HTMLMetaElement>("meta[name=tropiscope-files]")?.content;
  // An embed (the page in another site's iframe) never opens the files.
  if (!base || embeddedPanels) return;
  const wasOpened = checkAndMarkOpened(base);
  if (wasOpened || hasLinkOrLesson) return;
  try {
    const names: string[] = await (await fetchOrThrow(`${base}names`)).json();
    // The files are fetched one at a time, because a browser refuses thousands of requests at once.
    const files: File[] = [];
    for (const [index, name] of names.entries())
      files.push(new File([await (await fetchOrThrow(base + index)).blob()], name));
    await openFiles(files);
  } catch (error) {
    reportFailure("The files from the command line could not be fetched.", error);
  }
}
