// The bar of tabs that switches among the page's six views.

import type { View } from "../../messages/workspace";
import { EXAMPLES } from "../examples";
import { activeLesson } from "../lessons/session";
import { isSidebarFolded } from "../panels/enlarge";
import { hasSidebar } from "../views/geometry/has-sidebar";
import { IconButton } from "../widgets/IconButton";
import { useKeys } from "../widgets/keys";
import { VIEWS } from "../workspace/defaults";
import { embeddedPanels } from "../workspace/panel-ids";
import { showView, workspace } from "../workspace/store";

export const VIEW_TITLES: Record<View, string> = {
  decode: "Decode",
  transform: "Transform",
  tune: "Tune θ",
  walkthrough: "Step by step",
  algebra: "Algebra",
  geometry: "Geometry",
};

/** Selects and focuses the previous or next tab on an arrow key, wrapping at the ends. */
function moveAmongTabs(event: KeyboardEvent): void {
  const offset = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!offset) return;
  event.preventDefault();
  const view = VIEWS.at((VIEWS.indexOf(workspace.view) + offset) % VIEWS.length) ?? workspace.view;
  showView(view);
  document.getElementById(`tab-${view}`)?.focus();
}

/**
 * Shows the button that folds the sidebar away, the tabs, and the current example's hint if this is
 * the view that the example opens in. A lesson hides the hint. An embed (the page inside another
 * site's iframe) has only the tabs. The keys 1 to 6 select a tab.
 */
export function ViewTabs() {
  useKeys(Object.fromEntries(VIEWS.map((view, index) => [index + 1, () => showView(view)])));
  const example = EXAMPLES.find(({ id }) => id === workspace.example);
  return (
    <div class="view-bar">
      {!embeddedPanels && hasSidebar.value && (
        <span class="fold">
          <IconButton
            icon={isSidebarFolded.value ? "unfold" : "fold"}
            label={isSidebarFolded.value ? "Show the sidebar" : "Fold the sidebar"}
            onClick={() => {
              isSidebarFolded.value = !isSidebarFolded.value;
            }}
          />
        </span>
      )}
      <div role="tablist" aria-label="Views" onKeyDown={moveAmongTabs}>
        {VIEWS.map((view) => (
          <button
            key={view}
            id={`tab-${view}`}
            type="button"
            role="tab"
            aria-selected={view === workspace.view}
            aria-controls="view"
            tabIndex={view === workspace.view ? 0 : -1}
            onClick={() => showView(view)}
          >
            {VIEW_TITLES[view]}
          </button>
        ))}
      </div>
      {example &&
        !activeLesson.value &&
        !embeddedPanels &&
        (example.settings.view ?? "decode") === workspace.view &&
        (workspace.view !== "geometry" || example.settings.topic === workspace.topic) && (
          <p class="look-for">{example.hint}</p>
        )}
    </div>
  );
}
