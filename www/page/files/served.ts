// The files that `tropiscope FILE…` serves along with the page.
import { SITE } from "../storage/site";
import { reportFailure } from "../widgets/notices";
import { embedded } from "../workspace/panel-ids";
import { openFiles } from "./open";

const KEY = `${SITE} served`;
/** A link or a lesson in the address is what the user has come for. */
const hasOtherAim = location.hash.length > 1 || new URLSearchParams(location.search).has("lesson");

/** Says whether this tab has had the set already: a reload must bring back the work done since. */
function noteOpened(base: string): boolean {
  try {
    const wasOpened = sessionStorage.getItem(KEY) === base;
    sessionStorage.setItem(KEY, base);
    return wasOpened;
  } catch {
    return false;
  }
}

async function get(address: string): Promise<Response> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  return response;
}

export async function openServedFiles(): Promise<void> {
  const base = document.querySelector<HTMLMetaElement>("meta[name=tropiscope-files]")?.content;
  if (!base || embedded || noteOpened(base) || hasOtherAim) return;
  try {
    const names: string[] = await (await get(`${base}names`)).json();
    // A browser refuses thousands of requests at once.
    const files: File[] = [];
    for (const [index, name] of names.entries())
      files.push(new File([await (await get(base + index)).blob()], name));
    await openFiles(files);
  } catch (error) {
    reportFailure("The files from the command line could not be fetched.", error);
  }
}
