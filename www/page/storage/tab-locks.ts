// Tells which saved documents other tabs have open. Each tab holds a Web Lock that is named after
// its document and itself, and the browser releases the lock when the tab closes.
import { randomId } from "../workspace/random-id";
import { STORAGE_PREFIX } from "./storage-prefix";

/** This tab's random id. */
export const TAB_ID = randomId();

const lockPrefix = (id: string) => `${STORAGE_PREFIX} ${id} open in `;

/** The id of the document that this tab has open, and the function that releases its lock. */
let heldLock = { id: "", release() {} };

/** Takes this tab's lock on the document, and releases its lock on the previous one. */
export function lockDocument(id: string): void {
  if (id === heldLock.id) return;
  heldLock.release();
  const released = new Promise<void>((resolve) => {
    heldLock = { id, release: resolve };
  });
  navigator.locks?.request(lockPrefix(id) + TAB_ID, () => released).catch(() => {});
}

/**
 * Returns whether a tab other than `tab` has the document open. A page that is not served securely
 * has no Web Locks, and always gets false.
 */
export async function isOpenInOtherTab(tab: string, id: string): Promise<boolean> {
  const locks = await navigator.locks?.query().catch(() => undefined);
  const prefix = lockPrefix(id);
  return (locks?.held ?? []).some(({ name }) => name?.startsWith(prefix) && name !== prefix + tab);
}
