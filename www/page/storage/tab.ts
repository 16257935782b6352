// What this tab has on its page, so that each tab gets its own back on a reload.
import { toJson } from "./document";
import type { Piece } from "./piece";
import { SITE } from "./site";

const KEY = `${SITE} tab`;

/** A piece of My work, or the whole of something that has only been looked at. */
export type TabState = Pick<Piece, "id" | "spareId" | "writer"> | { document: string };

export const isReload = performance
  .getEntriesByType("navigation")
  .some((entry) => (entry as PerformanceNavigationTiming).type === "reload");

/** Says whether there was room. */
export function rememberInTab(piece: Piece): boolean {
  const { id, spareId, writer, workspace } = piece;
  const state: TabState = piece.isKept.peek()
    ? { id, spareId, writer }
    : { document: toJson(workspace) };
  try {
    sessionStorage.setItem(KEY, JSON.stringify(state));
    return true;
  } catch (error) {
    return !(error instanceof DOMException && error.name === "QuotaExceededError");
  }
}

export function recallTab(): TabState | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}
