// Which pieces of work the tabs have open. Each holds a lock, which goes when the tab does.
import { randomId } from "../workspace/bytes";
import { SITE } from "./site";

export const TAB = randomId();

const prefixFor = (id: string) => `${SITE} ${id} open in `;

let present = { id: "", leave() {} };

export function bePresentAt(id: string): void {
  if (id === present.id) return;
  present.leave();
  const left = new Promise<void>((resolve) => {
    present = { id, leave: resolve };
  });
  navigator.locks?.request(prefixFor(id) + TAB, () => left).catch(() => {});
}

/** Pages that are not served securely have no locks, and so see no other tab. */
export async function isOpenOutside(tab: string, id: string): Promise<boolean> {
  const locks = await navigator.locks?.query().catch(() => undefined);
  const prefix = prefixFor(id);
  return (locks?.held ?? []).some(({ name }) => name?.startsWith(prefix) && name !== prefix + tab);
}
