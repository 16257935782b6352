import { computed } from "@preact/signals";
import type { ComponentType } from "preact";
import type { View } from "../../messages/workspace";
import { isBusy } from "../engine/client";
import { DropZone } from "../files/DropZone";
import { lesson } from "../lessons/session";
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
import { SidebarEdge } from "./SidebarEdge";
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

const isUnsettled = computed(() => isBusy.value || isRushing.value);

export function App() {
  const isDrawing = workspace.view === "decode" && workspace.drawing;
  const Shown = isDrawing ? DrawView : VIEW_COMPONENTS[workspace.view];
  const stop = embedded || lesson.value ? null : tourStop.value;
  const shrink = () => {
    enlarged.value = null;
  };
  // In the drawing, Escape ends a stroke.
  useKeys(enlarged.value && !isDrawing ? { Escape: shrink } : {});
  return (
    <div class={embedded ? "app embed" : isSidebarFolded.value ? "app folded" : "app"}>
      {embedded ? <EmbedCredit /> : <Header />}
      {lesson.value && <LessonCard />}
      {stop !== null && <Tour stop={stop} />}
      <Dock />
      <main>
        {(!embedded || embedded.has("tabs")) && <ViewTabs />}
        <div
          id="view"
          class={enlarged.value ? "has-enlarged" : undefined}
          role="tabpanel"
          aria-label={VIEW_TITLES[workspace.view]}
          aria-busy={isUnsettled}
        >
          <Shown />
        </div>
      </main>
      <Sidebar />
      {!embedded && <SidebarEdge />}
      <div class="toasts">
        <NoticeToast />
        <EngineStatus />
      </div>
      <WeightEditor />
      <DropZone />
    </div>
  );
}
