// The control that switches the display of weights between costs (−log p) and probabilities.
import { SegmentedControl } from "../widgets/Choice";
import { navigate, workspace } from "../workspace/store";

export function WeightUnits() {
  return (
    <SegmentedControl
      label="Weights shown as"
      value={workspace.probabilities ? "probabilities" : "costs"}
      options={{ costs: "costs", probabilities: "probabilities" }}
      onChange={(units) => navigate({ probabilities: units === "probabilities" })}
    />
  );
}
