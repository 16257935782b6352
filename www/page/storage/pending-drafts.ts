// Keeps the last edits of a page that is closing. Such a page cannot wait for IndexedDB, so it
// writes each unsaved document as a draft to localStorage, which is synchronous. Any tab that finds
// a draft there saves it to IndexedDB. A draft's writer is the id of the `OpenDocument` (one tab's
// copy of a document) that made it.
import { type Draft, saveDraft } from "./database";
import { STORAGE_PREFIX } from "./storage-prefix";

const PREFIX = `${STORAGE_PREFIX} draft `;

/** Writes a draft to localStorage, over any from the same writer. Returns whether that worked. */
export function writePendingDraft(draft: Draft): boolean {
  try {
    localStorage.setItem(PREFIX + draft.writer, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

/** Removes the writer's draft from localStorage, if there is one. */
export function removePendingDraft(writer: string): void {
  try {
    localStorage.removeItem(PREFIX + writer);
  } catch {
    // If localStorage is unavailable, no draft was written to it.
  }
}

function pendingDrafts(): [key: string, text: string][] {
  try {
    return Object.entries(localStorage).filter(([key]) => key.startsWith(PREFIX));
  } catch {
    return [];
  }
}

/**
 * Moves every draft from localStorage to IndexedDB. A draft that cannot be saved stays where it is,
 * and does not keep the others from being saved.
 */
export async function savePendingDrafts(): Promise<void> {
  const save = async ([key, text]: [string, string]) => {
    await saveDraft(JSON.parse(text));
    // The writer may have left a newer draft in the meantime.
    if (localStorage.getItem(key) === text) localStorage.removeItem(key);
  };
  await Promise.allSettled(pendingDrafts().map(save));
}

/** Saves each draft that another tab writes to localStorage from now on. */
export function watchForDrafts(): void {
  addEventListener("storage", ({ key, newValue }) => {
    if (key?.startsWith(PREFIX) && newValue !== null) savePendingDrafts();
  });
}
