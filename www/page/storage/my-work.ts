// The commands of “My work”: list, open, rename, duplicate, download and delete. A document is one
// saved workspace, and an `OpenDocument` is this tab's copy of one, on the page or in the undo
// history.

import type { Workspace } from "../../messages/workspace";
import { FIRST_EXAMPLE, workspaceOf } from "../examples";
import { notice } from "../widgets/notices";
import { askToSwitch, currentWork, redoable, switchTo, undoable } from "../workspace/store";
import {
  deleteStoredDocument,
  duplicateStoredDocument,
  type Entry,
  listEntries,
  pieceName,
  readStoredDocument,
  renameStoredDocument,
  type StoredDocument,
} from "./database";
import { loadWorkspace } from "./large-sources";
import { OpenDocument } from "./open-document";
import { savePendingDrafts } from "./pending-drafts";
import { currentPiece, enqueue, saveNow, saveSoon } from "./saving";
import { SITE } from "./site";
import { downloadWorkspace } from "./workspace-file";

/** Shows a workspace, such as an example or a link, that is saved only once the user edits it. */
export function visit(workspace: Workspace, name?: string): void {
  switchTo(new OpenDocument(workspace, saveSoon, name), workspace);
}

/** Shows a workspace, and saves it as a new document. */
export function startPiece(workspace: Workspace, name?: string): void {
  visit(workspace, name);
  currentPiece().changed(workspace, { isEdit: true });
}

/** Tells the user that the sources with these names are no longer in the browser's storage. */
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
  const { workspace, missing } = await loadWorkspace(stored, `“${pieceName(stored.entry)}”`);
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
  const inHistory = [...undoable.peek(), ...redoable.peek()].map(({ owner }) => owner);
  return ([...inHistory, currentWork.peek()] as OpenDocument[]).filter((doc) => doc?.id === id);
}

/** Saves all pending changes, and then returns every document's entry, latest first. */
export async function listMyWork(): Promise<Entry[]> {
  await saveNow();
  await savePendingDrafts();
  return listEntries();
}

/** Puts a saved document on the page. */
export async function openPiece(id: string): Promise<void> {
  const isStillWanted = askToSwitch();
  await saveNow();
  const stored = await readOrThrow(id);
  // A copy from the undo history is reused if it is up to date. A second copy would have another
  // writer id, so each would take the other's saves for those of another tab.
  const openCopy = openCopiesOf(id).find(
    ({ entry }) => entry.peek()?.revision === stored.entry.revision,
  );
  const doc = openCopy ?? (await openDocumentFrom(stored));
  if (isStillWanted() && doc !== currentPiece()) switchTo(doc, doc.workspace);
}

/** Renames a document. A blank name restores the generated title. */
export function renamePiece(id: string, newName: string): Promise<void> {
  const name = newName.trim() || undefined;
  return enqueue(async () => {
    await renameStoredDocument(id, name);
    for (const { entry } of openCopiesOf(id)) entry.value = entry.value && { ...entry.value, name };
  });
}

export function duplicatePiece(id: string): Promise<void> {
  return enqueue(() => duplicateStoredDocument(id));
}

/** Downloads a saved document as a workspace file. */
export async function downloadPiece(id: string): Promise<void> {
  const stored = await readOrThrow(id);
  downloadWorkspace((await openDocumentFrom(stored)).workspace, pieceName(stored.entry));
}

/** Carries the id of each deleted document to the other tabs. */
const deletions = new BroadcastChannel(`${SITE} deletions`);

deletions.onmessage = ({ data: id }: MessageEvent<string>) =>
  enqueue(async () => {
    const unchanged = openCopiesOf(id).filter((doc) => !doc.hasUnsavedEdits);
    for (const doc of unchanged) doc.forgetDeleted();
    if (!unchanged.includes(currentPiece())) return;
    notice.value = {
      tone: "info",
      lines: ["This work has been deleted in another tab. Change anything here to save it again."],
    };
  });

/** Deletes a document. If it is on the page, the first example takes its place. */
export function deletePiece(id: string): Promise<void> {
  return enqueue(async () => {
    await deleteStoredDocument(id);
    deletions.postMessage(id);
    const isOnPage = currentPiece().id === id;
    for (const doc of openCopiesOf(id)) doc.forgetDeleted();
    if (isOnPage) visit(workspaceOf(FIRST_EXAMPLE));
  });
}
