// Autosave. A document (one workspace in “My work”) is saved to IndexedDB shortly after it changes.
// When the page is hidden or closed, unsaved changes are also written to localStorage as drafts,
// because a closing page cannot wait for IndexedDB.
import { effect, signal } from "@preact/signals";
import { messageOf, notice } from "../widgets/notices";
import { currentDocument, snapshot } from "../workspace/store";
import type { OpenDocument } from "./open-document";
import { watchForDrafts } from "./pending-drafts";
import { saveTabState } from "./tab";
import { lockDocument } from "./tab-locks";
import { downloadWorkspace } from "./workspace-file";

/** The time from a change to its save. */
const SAVE_DELAY_MS = 250;
/** A save can drop an animation frame, so a drag or playback postpones it for up to this long. */
const MAX_POSTPONEMENT_MS = 2000;

export const savingState = signal<"saved" | "saving" | "failing">("saved");

/** The documents that may have unsaved changes. */
const changedDocuments = new Set<OpenDocument>();
let isAutosaveOn = false;
let timer: ReturnType<typeof setTimeout> | undefined;
/** The time until which further changes may postpone the scheduled save. */
let postponeDeadline = 0;
/** Resolves when all the database work that has been queued is finished. */
let queue = Promise.resolve();

/** Returns the document that is on the page. */
export function currentOpenDocument(): OpenDocument {
  return currentDocument.value as OpenDocument;
}

/** Downloads the workspace on the page as a file. */
export function downloadCurrentWorkspace(): void {
  downloadWorkspace(snapshot(), currentOpenDocument().entry.peek()?.name);
}

/** Returns the words that follow "This browser's storage" in the warning for an error. */
function describeStorageError(error: unknown): string {
  const name = error instanceof DOMException ? error.name : "";
  if (name === "QuotaExceededError") return "is full";
  if (name === "SecurityError" || name === "InvalidStateError") return "is turned off";
  return `has failed (${messageOf(error)})`;
}

/** Warns the user that work cannot be saved, unless saving is already known to be failing. */
export function warnOfStorage(error: unknown): void {
  if (savingState.peek() === "failing") return;
  savingState.value = "failing";
  notice.value = {
    tone: "info",
    lines: [
      `This browser's storage ${describeStorageError(error)}, so your work may not survive a reload. Everything else works.`,
    ],
    actions: [{ label: "Save a workspace file", run: downloadCurrentWorkspace }],
  };
}

/** Records in sessionStorage what this tab is showing, so that a reload can restore it. */
function recordTabState(): void {
  const doc = currentOpenDocument();
  // An unedited workspace that is too large for sessionStorage is saved to “My work” instead.
  if (!saveTabState(doc) && !doc.isInMyWork.peek()) doc.changed(doc.workspace, { isEdit: true });
}

/**
 * Tells the user that a document was saved as a copy, and moves to the copy the lock by which other
 * tabs see what this one has open.
 */
function announceCopy(doc: OpenDocument): void {
  if (doc === currentOpenDocument()) {
    lockDocument(doc.id);
    recordTabState();
  }
  const name = doc.nameFor(doc.workspace);
  notice.value = {
    tone: "info",
    lines: [
      `Another tab has this work open, or has changed it. So that neither overwrites the other, your changes are saved as “${name}” in My work.`,
    ],
  };
}

/** Saves every document that has unsaved changes, and updates `savingState`. */
async function saveChanged(): Promise<void> {
  const failures: unknown[] = [];
  for (const doc of [...changedDocuments]) {
    try {
      if (!doc.isSaved && (await doc.save())) announceCopy(doc);
      if (doc.isSaved) changedDocuments.delete(doc);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) warnOfStorage(failures[0]);
  else if (![...changedDocuments].some((doc) => doc.hasUnsavedEdits)) savingState.value = "saved";
}

/** Runs `work` after the saves that are under way, and before any that follow. */
export function enqueue<T>(work: () => Promise<T>): Promise<T> {
  const done = queue.then(work);
  queue = done.then(
    () => {},
    () => {},
  );
  return done;
}

/** Saves all changes without the usual delay. */
export function saveNow(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  recordTabState();
  return enqueue(saveChanged);
}

/**
 * Schedules a save of the document. `isContinuous` says that only the beam θ, max-active κ or the
 * frame has changed, as in a drag or playback; such a change may postpone the save.
 */
export function saveSoon(doc: OpenDocument, isContinuous = false): void {
  if (!isAutosaveOn) return;
  changedDocuments.add(doc);
  if (doc.hasUnsavedEdits && savingState.peek() === "saved") savingState.value = "saving";
  if (!isContinuous) postponeDeadline = 0;
  else if (timer === undefined) postponeDeadline = performance.now() + MAX_POSTPONEMENT_MS;
  if (timer !== undefined && performance.now() >= postponeDeadline) return;
  clearTimeout(timer);
  timer = setTimeout(saveNow, SAVE_DELAY_MS);
}

/** Starts a save and writes drafts. Returns whether every edit would survive the page's closing. */
function prepareToClose(): boolean {
  saveNow();
  const withoutDraft: OpenDocument[] = [];
  for (const doc of [...changedDocuments]) {
    if (doc.isSaved) continue;
    const hasDraft = doc.writePendingDraft();
    if (!hasDraft) withoutDraft.push(doc);
  }
  const isFailing = savingState.peek() === "failing";
  // While saves are failing, a draft may never reach the database either.
  const atRisk = isFailing ? [...changedDocuments] : withoutDraft;
  return !atRisk.some((doc) => doc.hasUnsavedEdits);
}

/** Turns autosave on. An embedded page never calls this, and so stores nothing. */
export function startSaving(): void {
  isAutosaveOn = true;
  effect(() => {
    const doc = currentOpenDocument();
    // Reading this signal reruns the effect when the document is deleted, which changes its id.
    doc.isInMyWork.value;
    lockDocument(doc.id);
    saveSoon(doc);
  });
  watchForDrafts();
  addEventListener("beforeunload", (event) => prepareToClose() || event.preventDefault());
  addEventListener("pagehide", prepareToClose);
  document.addEventListener("visibilitychange", () => document.hidden && prepareToClose());
}
