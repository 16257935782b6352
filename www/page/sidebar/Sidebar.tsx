// The sidebar, which holds the controls that the tabs about a machine share: pruning, transforms, the result, the
// model and the input.

import { useSignalEffect } from "@preact/signals";
import { OpeningReport } from "../files/OpeningReport";
import { currentOpening } from "../files/open";
import { BeamControls } from "../panels/BeamControls";
import { isSidebarFolded } from "../panels/enlarge";
import { isNarrow } from "../widgets/display";
import { embeddedPanels } from "../workspace/panel-ids";
import { InputSection } from "./InputSection";
import { ModelSection } from "./ModelSection";
import { ResultSection } from "./ResultSection";
import { TransformControls } from "./TransformControls";

/**
 * Returns whether the screen is so narrow that the pruning controls and result move to `Dock`. An
 * embed (the page in another site's iframe) never has a dock.
 */
const hasDock = () => isNarrow.value && !embeddedPanels;

/**
 * Shows the pruning controls and the result above the view on a phone, where the sidebar is far
 * down the page.
 */
export function Dock() {
  if (!hasDock()) return null;
  return (
    <div class="dock">
      <BeamControls />
      <ResultSection />
    </div>
  );
}

/**
 * Shows the sidebar. The result changes in height, so it comes after the controls that affect it,
 * which would otherwise move under the pointer.
 */
export function Sidebar() {
  // The report on newly opened files is in the sidebar, so the sidebar unfolds to show it.
  useSignalEffect(() => {
    if (currentOpening.value) isSidebarFolded.value = false;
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
