// Decides what the page shows when it opens: the workspace in the URL's link, or else this tab's
// work from before a reload, or else the latest document in “My work”, or else the first example.
import { exampleWorkspace, FIRST_EXAMPLE, withVerifiedExampleId } from "../examples";
import { reportFailure } from "../widgets/notices";
import { embeddedPanels } from "../workspace/panel-ids";
import { beginDocumentSwitch, currentDocument, switchTo } from "../workspace/store";
import { listEntries, readStoredDocument, type StoredDocument } from "./database";
import { fromFragment } from "./link";
import { openDocumentFrom, showWithoutSaving } from "./my-work";
import { savePendingDrafts } from "./pending-drafts";
import { startSaving, warnOfStorage } from "./saving";
import { isReload, loadTabState, type TabState } from "./tab";
import { importAutosaves } from "./version-1-autosave";
import { fromJson } from "./versioned-json";

/**
 * Returns the saved document to open. That is the one that this tab had, or else one that was just
 * imported from the autosave of format version 1, or else the latest. Returns undefined if there is
 * none, or if the tab was showing an unsaved workspace and nothing was imported.
 *
 * `tab` has the ids of a saved document, or else in `document` the JSON of an unsaved workspace.
 */
async function findStored(tab: TabState | undefined): Promise<StoredDocument | undefined> {
  await savePendingDrafts();
  const importedId = await importAutosaves();
  if (tab && "id" in tab) {
    // The tab's last edits are under its spare id if they were saved as a copy, to avoid
    // overwriting another tab's work.
    const stored = (await readStoredDocument(tab.spareId)) ?? (await readStoredDocument(tab.id));
    if (stored) return stored;
  }
  if (importedId) return readStoredDocument(importedId);
  if (tab && "document" in tab) return undefined;
  const [latest] = await listEntries();
  return latest && readStoredDocument(latest.id);
}

/** Opens the tab's previous work, if any. Returns whether a reload has resumed its own document. */
async function restoreWork(): Promise<boolean> {
  const tab = loadTabState();
  const stored = await findStored(tab).catch(warnOfStorage);
  if (!stored) {
    if (tab && "document" in tab)
      showWithoutSaving(fromJson(tab.document, /* subject */ "It").workspace);
    return false;
  }
  const doc = await openDocumentFrom(stored);
  const isResumed =
    isReload && tab !== undefined && "id" in tab && [tab.id, tab.spareId].includes(doc.id);
  // The writer id tells one tab's saves from another's, so only a reload takes it over. A
  // duplicated tab inherits sessionStorage too, but must keep an id of its own.
  if (isResumed) doc.writer = tab.writer;
  switchTo(doc, doc.workspace);
  return isResumed;
}

/** Opens the workspace in the URL's fragment, if there is one. */
async function openFragment(): Promise<void> {
  const fragment = location.hash;
  if (fragment.length < 2) return;
  const isStillWanted = beginDocumentSwitch();
  try {
    const workspace = await withVerifiedExampleId(await fromFragment(fragment));
    if (isStillWanted()) showWithoutSaving(workspace);
    // The fragment is removed, or a reload would open the link again in place of later work.
    if (!embeddedPanels) history.replaceState(null, "", location.pathname + location.search);
  } catch (error) {
    reportFailure("The link could not be opened, and your work is unchanged.", error);
  }
}

/**
 * Puts the first document on the page, and starts autosaving. Returns whether a reload has resumed
 * the tab's own saved document.
 */
export async function openInitialDocument(): Promise<boolean> {
  const onFailure = (error: unknown) =>
    reportFailure("Your last work could not be opened, and is left as it was.", error);
  // A page that is embedded in another site must not read or change the visitor's saved work.
  const isResumed = !embeddedPanels && (await restoreWork().catch(onFailure));
  if (!currentDocument.peek()) showWithoutSaving(exampleWorkspace(FIRST_EXAMPLE));
  if (!embeddedPanels) startSaving();
  addEventListener("hashchange", openFragment);
  await openFragment();
  return isResumed === true;
}
