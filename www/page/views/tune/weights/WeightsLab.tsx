// The Tune tab's “Scale and penalty” lab. It draws the weight map of one utterance, or of the whole test set.
import { SegmentedControl } from "../../../widgets/Choice";
import { navigate, workspace } from "../../../workspace/store";
import { SetMapLab } from "./SetMapLab";
import { UtteranceMapLab } from "./UtteranceMapLab";

export function WeightsLab() {
  const isSet = workspace.lab === "set-weights";
  const scopeSwitch = (
    <SegmentedControl
      label="What is mapped"
      value={isSet ? "set-weights" : "weights"}
      options={{ weights: "This utterance", "set-weights": "The test set" }}
      onChange={(lab) => navigate({ lab })}
    />
  );
  return isSet ? (
    <SetMapLab scopeSwitch={scopeSwitch} />
  ) : (
    <UtteranceMapLab scopeSwitch={scopeSwitch} />
  );
}
