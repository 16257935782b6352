// The commands of “My work”: list, open, rename, duplicate, download and delete. A document is one
// saved workspace, and an `OpenDocument` is this tab's copy of one, on the page or in the undo
// history.

import type { Workspace } from "../../messages/workspace";
import { exampleWorkspace, FIRST_EXAMPLE } from "../examples";
import { notice } from "../widgets/notices";
import {
  beginDocumentSwitch,
  currentDocument,
  redoStack,
  switchTo,
  undoStack,
} from "../workspace/store";
import {
  type DocumentEntry,
  deleteStoredDocument,
  documentName,
  duplicateStoredDocument,
  listEntries,
  readStoredDocument,
  renameStoredDocument,
  type StoredDocument,
} from "./database";
import { loadWorkspace } from "./large-sources";
import { OpenDocument } from "./open-document";
import { savePendingDrafts } from "./pending-drafts";
import { currentOpenDocument, enqueue, saveNow, saveSoon } from "./saving";
import { STORAGE_PREFIX } from "./storage-prefix";
import { downloadWorkspace } from "./workspace-file";

/** Shows a workspace, such as an example or a link, that is saved only once the user edits it. */
export function showWithoutSaving(workspace: Workspace, name?: string): void {
  switchTo(new OpenDocument(workspace, saveSoon, name), workspace);
}

/** Shows a workspace, and saves it as a new document. */
export function startDocument(workspace: Workspace, name?: string): void {
  showWithoutSaving(workspace, name);
  currentOpenDocument().changed(workspace, { isEdit: true });
}

/**
 * Tells the user that the sources (files or long texts) with these names are no longer in the
 * browser's storage.
 */
export function reportMissing(sources: string[]): void {
  if (sources.length === 0) return;
  const names = [...new Set(sources)].map((name) => `“${name}”`).join(", ");
  notice.value = {
    tone: "error",
    lines: [`The browser no longer has ${names}. The rest of the work is kept; open that again.`],
  };
}

/** Returns an `OpenDocument` for a stored one, and reports any source that is missing. */
export async function openDocumentFrom(stored: StoredDocument): Promise<OpenDocument> {
  const { workspace, missing } = await loadWorkspace(stored, `“${documentName(stored.entry)}”`);
  reportMissing(missing);
  const doc = new OpenDocument(workspace, saveSoon);
  doc.continueFrom(stored.entry);
  return doc;
}

async function readOrThrow(id: string): Promise<StoredDocument> {
  const stored = await readStoredDocument(id);
  if (!stored) throw new Error("It has been deleted in another tab.");
  return stored;
}

/** Returns this tab's copies of a document: those in the undo history and the one on the page. */
function openCopiesOf(id: string): OpenDocument[] {
  const inHistory = [...undoStack.peek(), ...redoStack.peek()].map(({ owner }) => owner);
  return ([...inHistory, currentDocument.peek()] as OpenDocument[]).filter((doc) => doc?.id === id);
}

/** Saves all pending changes, and then returns every document's entry, latest first. */
export async function listMyWork(): Promise<DocumentEntry[]> {
  await saveNow();
  await savePendingDrafts();
  return listEntries();
}

/** Puts a saved document on the page. */
export async function openSavedDocument(id: string): Promise<void> {
  const isStillWanted = beginDocumentSwitch();
  await saveNow();
  const stored = await readOrThrow(id);
  // A copy from the undo history is reused if it is up to date. Each copy marks its saves with a
  // writer id of its own, so with two copies each would take the other's saves for those of another
  // tab.
  const openCopy = openCopiesOf(id).find(
    ({ entry }) => entry.peek()?.revision === stored.entry.revision,
  );
  const doc = openCopy ?? (await openDocumentFrom(stored));
  if (isStillWanted() && doc !== currentOpenDocument()) switchTo(doc, doc.workspace);
}

/** Renames a document. A blank name restores the generated title. */
export function renameDocument(id: string, newName: string): Promise<void> {
  const name = newName.trim() || undefined;
  return enqueue(async () => {
    await renameStoredDocument(id, name);
    for (const { entry } of openCopiesOf(id)) entry.value = entry.value && { ...entry.value, name };
  });
}

export function duplicateDocument(id: string): Promise<void> {
  return enqueue(() => duplicateStoredDocument(id));
}

/** Downloads a saved document as a workspace file. */
export async function downloadDocument(id: string): Promise<void> {
  const stored = await readOrThrow(id);
  downloadWorkspace((await openDocumentFrom(stored)).workspace, documentName(stored.entry));
}

/** Carries the id of each deleted document to the other tabs. */
const deletions = new BroadcastChannel(`${STORAGE_PREFIX} deletions`);

deletions.onmessage = ({ data: id }: MessageEvent<string>) =>
  enqueue(async () => {
    const unchanged = openCopiesOf(id).filter((doc) => !doc.hasUnsavedEdits);
    for (const doc of unchanged) doc.forgetDeleted();
    if (!unchanged.includes(currentOpenDocument())) return;
    notice.value = {
      tone: "info",
      lines: ["This work has been deleted in another tab. Change anything here to save it again."],
    };
  });

/** Deletes a document. If it is on the page, the first example takes its place. */
export function deleteDocument(id: string): Promise<void> {
  return enqueue(async () => {
    await deleteStoredDocument(id);
    deletions.postMessage(id);
    const isOnPage = currentOpenDocument().id === id;
    for (const doc of openCopiesOf(id)) doc.forgetDeleted();
    if (isOnPage) showWithoutSaving(exampleWorkspace(FIRST_EXAMPLE));
  });
}
