import { OpeningReport } from "../files/OpeningReport";
import { BeamControls } from "./BeamControls";
import { InputSection } from "./InputSection";
import { ModelSection } from "./ModelSection";
import { ResultSection } from "./ResultSection";
import { TransformControls } from "./TransformControls";

export function Sidebar() {
  return (
    <aside aria-label="Model, input and settings">
      <OpeningReport />
      <ResultSection />
      <BeamControls />
      <TransformControls />
      <ModelSection />
      <InputSection />
    </aside>
  );
}
