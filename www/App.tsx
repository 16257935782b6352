import type { ComponentType } from "preact";
import { DecodeView } from "./decode/DecodeView";
import { isBusy } from "./engine/client";
import { DropZone } from "./files/DropZone";
import { Header } from "./Header";
import { lesson } from "./lessons/session";
import { EmbedCredit } from "./share/EmbedCredit";
import { Sidebar } from "./sidebar/Sidebar";
import { embedded } from "./state/panels";
import { workspace } from "./state/store";
import type { View } from "./state/workspace";
import { TransformView } from "./transform/TransformView";
import { EngineStatus } from "./ui/EngineStatus";
import { later } from "./ui/later";
import { NoticeToast } from "./ui/Toast";
import { WeightEditor } from "./ui/WeightEditor";
import { VIEW_TITLES, ViewTabs } from "./ViewTabs";

const VIEW_COMPONENTS: Record<View, ComponentType> = {
  decode: DecodeView,
  transform: TransformView,
  tune: later(async () => (await import("./tune/TuneView")).TuneView),
  steps: later(async () => (await import("./steps/StepsView")).StepsView),
  algebra: later(async () => (await import("./algebra/AlgebraView")).AlgebraView),
};

const LessonCard = later(async () => (await import("./lessons/LessonCard")).LessonCard);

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
