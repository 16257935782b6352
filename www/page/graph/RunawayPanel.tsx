import type { Problem } from "../../messages/engine";
import { short } from "../../wasm/tropiscope.js";
import { Panel } from "../panels/Panel";
import { editableIfUntransformed } from "../panels/weight-edits";
import { Legend } from "../widgets/Legend";
import { nameOf, stepOf } from "../workspace/chain";
import { model, navigate, workspace } from "../workspace/store";
import { Graph } from "./Graph";
import { useLayout } from "./layout";
import { useCamera } from "./PanZoom";

/** Takes the place of a view whose machine cannot be determinized. */
export function RunawayPanel({
  problem: { cycles, message, graph, source = "" },
}: {
  problem: Problem;
}) {
  const laidOut = useLayout(graph ? [graph] : []);
  const camera = useCamera();
  const operand = stepOf(workspace, source)?.operands[0];
  if (!cycles || operand === undefined) return null;
  const lit = (part: "states" | "arcs") =>
    new Map(
      cycles.flatMap((cycle, index) =>
        cycle[part].map((key): [number, string] => [key, index ? "cycle rival" : "cycle"]),
      ),
    );
  const [first, second] = cycles.map(({ weight }) => `weighs ${short(weight)}`);
  const watch = () =>
    navigate({ shown: source, view: "walkthrough", algorithm: "determinize", scene: 0 });
  return (
    <div class="cycle-view">
      <Panel
        id="graph"
        title="Two cycles that drift apart"
        class="graph-panel"
        shows="original"
        aside={<Legend items={{ cycle: first, rival: second }} />}
      >
        <Graph
          label={`${nameOf(workspace, operand)}, with the two cycles`}
          laidOut={laidOut}
          camera={camera}
          editable={
            operand === model.value.id
              ? editableIfUntransformed({ ...workspace, shown: operand })
              : undefined
          }
          lights={{ states: lit("states"), arcs: lit("arcs") }}
          isFixed
        />
      </Panel>
      <p class="sentence panel">
        {message}{" "}
        <button type="button" class="link" onClick={watch}>
          Watch it step by step
        </button>
      </p>
    </div>
  );
}
