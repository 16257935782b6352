// A page that is closing cannot wait for IndexedDB, so it leaves its drafts in localStorage, which
// takes them at once. Whichever tab finds one there saves it.
import { type Draft, saveDraft } from "./database";
import { SITE } from "./site";

const PREFIX = `${SITE} draft `;

/** Whether there was room for it. */
export function leaveDraft(draft: Draft): boolean {
  try {
    localStorage.setItem(PREFIX + draft.writer, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

export function withdrawDraft(writer: string): void {
  try {
    localStorage.removeItem(PREFIX + writer);
  } catch {
    // Without localStorage, none was left.
  }
}

function draftsLeft(): [key: string, text: string][] {
  try {
    return Object.entries(localStorage).filter(([key]) => key.startsWith(PREFIX));
  } catch {
    return [];
  }
}

/** A draft that cannot be saved stays where it is, and keeps no other from being saved. */
export async function saveDraftsLeft(): Promise<void> {
  const save = async ([key, text]: [string, string]) => {
    await saveDraft(JSON.parse(text));
    if (localStorage.getItem(key) === text) localStorage.removeItem(key);
  };
  await Promise.allSettled(draftsLeft().map(save));
}

export function watchForDrafts(): void {
  addEventListener("storage", ({ key, newValue }) => {
    if (key?.startsWith(PREFIX) && newValue !== null) saveDraftsLeft();
  });
}
