// The page's root component. The page is either the full application or an embed, which is a chosen
// set of panels inside another site's iframe. The less common views are fetched when they are first
// shown.

import { computed } from "@preact/signals";
import type { ComponentType } from "preact";
import type { View } from "../../messages/workspace";
import { isBusy } from "../engine/client";
import { DropZone } from "../files/DropZone";
import { activeLesson } from "../lessons/session";
import { tourStop } from "../lessons/tour";
import { isRushing } from "../panels/motion";
import { enlarged, isSidebarFolded } from "../panels/room";
import { WeightEditor } from "../panels/WeightEditor";
import { Dock, Sidebar } from "../sidebar/Sidebar";
import { DecodeView } from "../views/decode/DecodeView";
import { TransformView } from "../views/transform/TransformView";
import { useKeys } from "../widgets/keys";
import { later } from "../widgets/later";
import { NoticeToast } from "../widgets/Toast";
import { embedded } from "../workspace/panel-ids";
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
  tune: later(async () => (await import("../views/tune/TuneView")).TuneView),
  walkthrough: later(
    async () => (await import("../views/walkthrough/WalkthroughView")).WalkthroughView,
  ),
  algebra: later(async () => (await import("../views/algebra/AlgebraView")).AlgebraView),
};

const DrawView = later(async () => (await import("../views/draw/DrawView")).DrawView);
const LessonCard = later(async () => (await import("../lessons/LessonCard")).LessonCard);

/** Whether the engine is working, or the frame is changing fast, as in a drag. */
const isUpdating = computed(() => isBusy.value || isRushing.value);

/** Shows the header, any lesson or tour, the selected view, the sidebar and the notifications. */
export function App() {
  const isDrawing = workspace.view === "decode" && workspace.drawing;
  const CurrentView = isDrawing ? DrawView : VIEW_COMPONENTS[workspace.view];
  const visibleTourStop = embedded || activeLesson.value ? null : tourStop.value;
  const restorePanel = () => {
    enlarged.value = null;
  };
  // Escape restores an enlarged panel, except in the drawing, where it cancels the current edit.
  useKeys(enlarged.value && !isDrawing ? { Escape: restorePanel } : {});
  return (
    <div class={embedded ? "app embed" : isSidebarFolded.value ? "app folded" : "app"}>
      {embedded ? <EmbedCredit /> : <Header />}
      {activeLesson.value && <LessonCard />}
      {visibleTourStop !== null && <Tour stop={visibleTourStop} />}
      <Dock />
      <main>
        {(!embedded || embedded.has("tabs")) && <ViewTabs />}
        <div
          id="view"
          class={enlarged.value ? "has-enlarged" : undefined}
          role="tabpanel"
          aria-label={VIEW_TITLES[workspace.view]}
          aria-busy={isUpdating}
        >
          <CurrentView />
        </div>
      </main>
      <Sidebar />
      {!embedded && <SidebarDivider />}
      <div class="toasts">
        <NoticeToast />
        <EngineStatus />
      </div>
      <WeightEditor />
      <DropZone />
    </div>
  );
}
