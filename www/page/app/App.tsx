// The page's root component. The page is either the full application or an embed, which is a chosen
// set of panels inside another site's iframe. `embeddedPanels` holds those panels' ids, and is set
// only in an embed. A view is one of the page's tabs. The less common views are fetched when they
// are first shown.

import { computed } from "@preact/signals";
import type { ComponentType } from "preact";
import type { View } from "../../messages/workspace";
import { isBusy } from "../engine/client";
import { DropZone } from "../files/DropZone";
import { activeLesson } from "../lessons/session";
import { tourStop } from "../lessons/tour";
import { enlargedPanelKey, isSidebarFolded } from "../panels/enlarge";
import { isScrubbing } from "../panels/motion";
import { WeightEditor } from "../panels/WeightEditor";
import { withGeometry } from "../panels/with-geometry";
import { Dock, Sidebar } from "../sidebar/Sidebar";
import { DecodeView } from "../views/decode/DecodeView";
import { hasSidebar } from "../views/geometry/has-sidebar";
import { TransformView } from "../views/transform/TransformView";
import { useKeys } from "../widgets/keys";
import { lazyComponent } from "../widgets/lazy";
import { NoticeToast } from "../widgets/Toast";
import { embeddedPanels } from "../workspace/panel-ids";
import { workspace } from "../workspace/store";
import { EmbedCredit } from "./EmbedCredit";
import { EngineStatus } from "./EngineStatus";
import { Header } from "./Header";
import { SidebarDivider } from "./SidebarDivider";
import { Tour } from "./Tour";
import { VIEW_TITLES, ViewTabs } from "./ViewTabs";

const VIEW_COMPONENTS: Record<View, ComponentType> = {
  decode: DecodeView,
  transform: TransformView,
  tune: lazyComponent(async () => (await import("../views/tune/TuneView")).TuneView),
  walkthrough: lazyComponent(
    async () => (await import("../views/walkthrough/WalkthroughView")).WalkthroughView,
  ),
  algebra: lazyComponent(
    async () => (await withGeometry(import("../views/algebra/AlgebraView"))).AlgebraView,
  ),
  geometry: lazyComponent(
    async () => (await withGeometry(import("../views/geometry/GeometryView"))).GeometryView,
  ),
};

const DrawView = lazyComponent(async () => (await import("../views/draw/DrawView")).DrawView);
const LessonCard = lazyComponent(async () => (await import("../lessons/LessonCard")).LessonCard);

/** Whether the worker is computing, or the user is moving quickly through the input's frames. */
const isUpdating = computed(() => isBusy.value || isScrubbing.value);

/** Shows the header, any lesson or tour, the selected view, the sidebar and any notices. */
export function App() {
  // While the user draws a machine by hand, the drawing editor replaces the Decode view.
  const isDrawing = workspace.view === "decode" && workspace.drawing;
  const CurrentView = isDrawing ? DrawView : VIEW_COMPONENTS[workspace.view];
  // A stop is one card of the introductory tour. An embed or a lesson hides the tour, and so does
  // a view without the sidebar, which the tour is about.
  const visibleTourStop =
    embeddedPanels || activeLesson.value || !hasSidebar.value ? null : tourStop.value;
  const restorePanel = () => {
    enlargedPanelKey.value = null;
  };
  // Escape restores an enlarged panel, except in the drawing, where it cancels the current edit.
  useKeys(enlargedPanelKey.value && !isDrawing ? { Escape: restorePanel } : {});
  const isFullWidth = isSidebarFolded.value || !hasSidebar.value;
  return (
    <div class={embeddedPanels ? "app embed" : isFullWidth ? "app folded" : "app"}>
      {embeddedPanels ? <EmbedCredit /> : <Header />}
      {activeLesson.value && <LessonCard />}
      {visibleTourStop !== null && <Tour stop={visibleTourStop} />}
      {/* On a phone, the dock shows the pruning controls and the result above the view. */}
      {hasSidebar.value && <Dock />}
      <main>
        {(!embeddedPanels || embeddedPanels.has("tabs")) && <ViewTabs />}
        <div
          id="view"
          class={enlargedPanelKey.value ? "has-enlarged" : undefined}
          role="tabpanel"
          aria-label={VIEW_TITLES[workspace.view]}
          aria-busy={isUpdating}
        >
          <CurrentView />
        </div>
      </main>
      {hasSidebar.value && <Sidebar />}
      {!embeddedPanels && <SidebarDivider />}
      <div class="toasts">
        <NoticeToast />
        <EngineStatus />
      </div>
      <WeightEditor />
      <DropZone />
    </div>
  );
}
