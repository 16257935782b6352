// What the user has put away to make room. None of it is saved.
import { effect, signal } from "@preact/signals";
import { spotlight } from "../workspace/panel-ids";

/** The key of the panel that has the whole view. */
export const enlarged = signal<string | null>(null);
export const isSidebarFolded = signal(false);

export function showEverything(): void {
  enlarged.value = null;
  isSidebarFolded.value = false;
}

// What a lesson points at has to be in sight.
effect(() => {
  if (spotlight.value) showEverything();
});
