// Records in sessionStorage what this tab is showing, so that each tab gets its own work back after
// a reload.

import type { OpenDocument } from "./open-document";
import { STORAGE_PREFIX } from "./storage-prefix";
import { toJson } from "./versioned-json";

const KEY = `${STORAGE_PREFIX} tab`;

/**
 * The ids of a document in “My work”, or the whole JSON of a workspace that has not been edited and
 * so is not saved there. `spareId` is the id that the document moves to if it is saved as a copy,
 * and `writer` identifies this tab's saves. These field names are stored.
 */
export type TabState = Pick<OpenDocument, "id" | "spareId" | "writer"> | { document: string };

/** Whether the page was reloaded, as opposed to opened in a new or duplicated tab. */
export const isReload = performance
  .getEntriesByType("navigation")
  .some((entry) => (entry as PerformanceNavigationTiming).type === "reload");

/** Records the document as this tab's. Returns false only if sessionStorage is too full for it. */
export function saveTabState(doc: OpenDocument): boolean {
  const { id, spareId, writer, workspace } = doc;
  const state: TabState = doc.isInMyWork.peek()
    ? { id, spareId, writer }
    : { document: toJson(workspace) };
  try {
    sessionStorage.setItem(KEY, JSON.stringify(state));
    return true;
  } catch (error) {
    return !(error instanceof DOMException && error.name === "QuotaExceededError");
  }
}

/** Returns what this tab last recorded, or undefined if there is no readable record. */
export function loadTabState(): TabState | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}
