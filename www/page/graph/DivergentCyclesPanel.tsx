// The panel that replaces a view when determinization would never end. The cause is a failure of
// the twins property: two cycles read the same string, but differ in weight or in output.
import type { Problem } from "../../messages/engine";
import { formatShort } from "../../wasm/tropiscope.js";
import { editTargetIfUntransformed } from "../panels/weight-edits";
import { Legend } from "../widgets/Legend";
import { nameOf, stepOf } from "../workspace/chain";
import { model, navigate, workspace } from "../workspace/store";
import { CycleExplanation } from "./NegativeCyclePanel";

/**
 * Shows the two cycles in the machine that was to be determinized. The problem's `source` is the id
 * of the determinization step in the workspace's chain of operations.
 */
export function DivergentCyclesPanel({
  problem: { cycles, message, graph, source = "" },
}: {
  problem: Problem;
}) {
  const operand = stepOf(workspace, source)?.operands[0];
  if (!cycles || operand === undefined) return null;
  // The CSS class `cycle` marks both cycles, and `rival` gives the second its own colour.
  const highlight = (part: "states" | "arcs") =>
    new Map(
      cycles.flatMap((cycle, index) =>
        cycle[part].map((id): [number, string] => [id, index === 0 ? "cycle" : "cycle rival"]),
      ),
    );
  const [firstWeightText, secondWeightText] = cycles.map(
    ({ weight }) => `weighs ${formatShort(weight)}`,
  );
  const openWalkthrough = () =>
    navigate({ shown: source, view: "walkthrough", algorithm: "determinize", scene: 0 });
  // Weights can be edited only in the model, which is the machine that the user wrote as text.
  const editTarget =
    operand === model.value.id
      ? editTargetIfUntransformed({ ...workspace, shown: operand })
      : undefined;
  return (
    <CycleExplanation
      title="Two cycles that drift apart"
      graph={graph}
      legend={<Legend items={{ cycle: firstWeightText, rival: secondWeightText }} />}
      label={`${nameOf(workspace, operand)}, with the two cycles`}
      editTarget={editTarget}
      highlights={{ states: highlight("states"), arcs: highlight("arcs") }}
      isPartFixed
    >
      {message}{" "}
      <button type="button" class="link" onClick={openWalkthrough}>
        Watch it step by step
      </button>
    </CycleExplanation>
  );
}
