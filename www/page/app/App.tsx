import type { ComponentType } from "preact";
import type { View } from "../../messages/workspace";
import { isBusy } from "../engine/client";
import { DropZone } from "../files/DropZone";
import { lesson } from "../lessons/session";
import { WeightEditor } from "../panels/WeightEditor";
import { Sidebar } from "../sidebar/Sidebar";
import { DecodeView } from "../views/decode/DecodeView";
import { TransformView } from "../views/transform/TransformView";
import { later } from "../widgets/later";
import { NoticeToast } from "../widgets/Toast";
import { embedded } from "../workspace/panel-ids";
import { workspace } from "../workspace/store";
import { EmbedCredit } from "./EmbedCredit";
import { EngineStatus } from "./EngineStatus";
import { Header } from "./Header";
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

const LessonCard = later(async () => (await import("../lessons/LessonCard")).LessonCard);

export function App() {
  const Shown = VIEW_COMPONENTS[workspace.view];
  return (
    <div class={embedded ? "app embed" : "app"}>
      {embedded ? <EmbedCredit /> : <Header />}
      {lesson.value && <LessonCard />}
      <main>
        {(!embedded || embedded.has("tabs")) && <ViewTabs />}
        <div id="view" role="tabpanel" aria-label={VIEW_TITLES[workspace.view]} aria-busy={isBusy}>
          <Shown />
        </div>
      </main>
      <Sidebar />
      <div class="toasts">
        <NoticeToast />
        <EngineStatus />
      </div>
      <WeightEditor />
      <DropZone />
    </div>
  );
}
