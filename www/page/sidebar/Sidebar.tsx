import { useSignalEffect } from "@preact/signals";
import { OpeningReport } from "../files/OpeningReport";
import { opening } from "../files/open";
import { isSidebarFolded } from "../panels/room";
import { isNarrow } from "../widgets/display";
import { embedded } from "../workspace/panel-ids";
import { BeamControls } from "./BeamControls";
import { InputSection } from "./InputSection";
import { ModelSection } from "./ModelSection";
import { ResultSection } from "./ResultSection";
import { TransformControls } from "./TransformControls";

const hasDock = () => isNarrow.value && !embedded;

/** On a phone the sidebar is far down the page, so θ and the result stand above the view. */
export function Dock() {
  if (!hasDock()) return null;
  return (
    <div class="dock">
      <BeamControls />
      <ResultSection />
    </div>
  );
}

/** The result grows and shrinks, so it comes after the controls that change it. */
export function Sidebar() {
  useSignalEffect(() => {
    if (opening.value) isSidebarFolded.value = false;
  });
  return (
    <aside aria-label="Model, input and settings">
      <OpeningReport />
      {!hasDock() && <BeamControls />}
      <TransformControls />
      {!hasDock() && <ResultSection />}
      <ModelSection />
      <InputSection />
    </aside>
  );
}
