// What is on the page when it opens.
import { FIRST_EXAMPLE, withoutFalseExample, workspaceOf } from "../examples";
import { reportFailure } from "../widgets/notices";
import { embedded } from "../workspace/panel-ids";
import { askToSwitch, currentWork, switchTo } from "../workspace/store";
import { listEntries, readStored, type Stored } from "./database";
import { fromJson } from "./document";
import { saveDraftsLeft } from "./journal";
import { fromFragment } from "./link";
import { pieceFrom, visit } from "./my-work";
import { startSaving, warnOfStorage } from "./saving";
import { isReload, recallTab, type TabState } from "./tab";
import { importAutosaves } from "./version-1-autosave";

/** This tab's own piece; else one just taken over from version 1; else, in a new tab, the latest. */
async function findStored(tab: TabState | undefined): Promise<Stored | undefined> {
  await saveDraftsLeft();
  const imported = await importAutosaves();
  const own = tab && "id" in tab && ((await readStored(tab.spareId)) ?? (await readStored(tab.id)));
  if (own) return own;
  if (imported) return readStored(imported);
  if (tab && "document" in tab) return undefined;
  const [latest] = await listEntries();
  return latest && readStored(latest.id);
}

/** Says whether it is the work that this tab had before a reload. */
async function restoreWork(): Promise<boolean> {
  const tab = recallTab();
  const stored = await findStored(tab).catch(warnOfStorage);
  if (!stored) {
    if (tab && "document" in tab) visit(fromJson(tab.document, "It").workspace);
    return false;
  }
  const piece = await pieceFrom(stored);
  const isOwn =
    isReload && tab !== undefined && "id" in tab && [tab.id, tab.spareId].includes(piece.id);
  // A duplicate of a tab gets its storage too, but must not write as that tab.
  if (isOwn) piece.writer = tab.writer;
  switchTo(piece, piece.workspace);
  return isOwn;
}

async function openFragment(): Promise<void> {
  const fragment = location.hash;
  if (fragment.length < 2) return;
  const isWanted = askToSwitch();
  try {
    const workspace = await withoutFalseExample(await fromFragment(fragment));
    if (isWanted()) visit(workspace);
    // Else a reload would open the link again, in place of whatever has been done since.
    if (!embedded) history.replaceState(null, "", location.pathname + location.search);
  } catch (error) {
    reportFailure("The link could not be opened, and your work is unchanged.", error);
  }
}

/** Says whether the page has the work of its own that it had before a reload. */
export async function openFirstWork(): Promise<boolean> {
  const failed = (error: unknown) =>
    reportFailure("Your last work could not be opened, and is left as it was.", error);
  // An embedded page is somebody else's, and must not touch the visitor's own work.
  const isResumed = !embedded && (await restoreWork().catch(failed));
  if (!currentWork.peek()) visit(workspaceOf(FIRST_EXAMPLE));
  if (!embedded) startSaving();
  addEventListener("hashchange", openFragment);
  await openFragment();
  return isResumed === true;
}
