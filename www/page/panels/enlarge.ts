// The state of the two controls that give figures more space: enlarging one panel, and folding the
// sidebar away. Neither is saved.
import { effect, signal } from "@preact/signals";
import { highlightedPanel } from "../workspace/panel-ids";

/** The key of the panel that fills the whole view, or `null` if all the panels are shown. */
export const enlargedPanelKey = signal<string | null>(null);
export const isSidebarFolded = signal(false);

// When a lesson puts its spotlight on a panel, everything is restored so that the panel is visible.
effect(() => {
  if (!highlightedPanel.value) return;
  enlargedPanelKey.value = null;
  isSidebarFolded.value = false;
});
