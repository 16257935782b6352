import { EXAMPLES } from "../examples";
import { lesson } from "../lessons/session";
import { useKeys } from "../widgets/keys";
import { embedded } from "../workspace/panel-ids";
import { navigate, workspace } from "../workspace/store";
import { VIEWS, type View } from "../workspace/workspace";

export const VIEW_TITLES: Record<View, string> = {
  decode: "Decode",
  transform: "Transform",
  tune: "Tune θ",
  steps: "Step by step",
  algebra: "Algebra",
};

function moveAmongTabs(event: KeyboardEvent): void {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const view = VIEWS.at((VIEWS.indexOf(workspace.view) + step) % VIEWS.length);
  navigate({ view });
  document.getElementById(`tab-${view}`)?.focus();
}

export function ViewTabs() {
  useKeys(Object.fromEntries(VIEWS.map((view, index) => [index + 1, () => navigate({ view })])));
  const example = EXAMPLES.find(({ id }) => id === workspace.example);
  return (
    <div class="view-bar">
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
            onClick={() => navigate({ view })}
          >
            {VIEW_TITLES[view]}
          </button>
        ))}
      </div>
      {example &&
        !lesson.value &&
        !embedded &&
        (example.settings.view ?? "decode") === workspace.view && (
          <p class="look-for">{example.lookFor}</p>
        )}
    </div>
  );
}
