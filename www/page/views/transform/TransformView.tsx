import type { Change, Comparison, GraphView } from "../../../../js/wasm/tropiscope.js";
import type { Step } from "../../../messages/workspace";
import { short } from "../../../wasm/tropiscope.js";
import { problems, results } from "../../engine/results";
import { CyclePanel } from "../../graph/CyclePanel";
import { Graph } from "../../graph/Graph";
import { SQUARE, useLayout } from "../../graph/layout";
import { useCamera } from "../../graph/PanZoom";
import { Panel } from "../../panels/Panel";
import { SwitchSettings } from "../../panels/StepSettings";
import { Segments } from "../../widgets/Choice";
import { DataTable } from "../../widgets/DataTable";
import { SCROLLABLE } from "../../widgets/keys";
import { Legend } from "../../widgets/Legend";
import { counted, spelled } from "../../widgets/words";
import { lineage, nameOf, operationOf } from "../../workspace/chain";
import { commit, model, workspace } from "../../workspace/store";
import { isSimple, isSwitchedOn, setSwitch } from "../../workspace/switches";

const TRANSFORMS = {
  none: "Nothing",
  push: "Push weights",
  remove: "Remove ε",
  both: "Remove ε, then push",
};

function Switches() {
  const [push, removeEpsilons] = [
    isSwitchedOn(workspace, "push"),
    isSwitchedOn(workspace, "removeEpsilons"),
  ];
  const choose = (choice: keyof typeof TRANSFORMS) => {
    const removing = setSwitch(workspace, "removeEpsilons", {
      enabled: choice === "remove" || choice === "both",
    });
    commit(setSwitch(removing, "push", { enabled: choice === "push" || choice === "both" }));
  };
  return (
    <div class="toolbar">
      <Segments
        label="Transform"
        value={push ? (removeEpsilons ? "both" : "push") : removeEpsilons ? "remove" : "none"}
        options={TRANSFORMS}
        onChange={choose}
      />
      {removeEpsilons && <SwitchSettings name="removeEpsilons" />}
      {push && <SwitchSettings name="push" />}
    </div>
  );
}

/** The steps between Before and After. */
function stepsApplied(): Step[] {
  return lineage(workspace).filter(({ enabled }) => enabled);
}

function Route() {
  const ids = [model.value.id, ...stepsApplied().map(({ id }) => id)];
  return <p class="toolbar route">{ids.map((id) => nameOf(workspace, id)).join(" → ")}</p>;
}

function sizeOf(graph: GraphView | undefined) {
  return (
    graph && (
      <span class="hint">
        {counted(graph.numStates, "state")} · {counted(graph.numArcs, "arc")}
      </span>
    )
  );
}

function explain({ before, after, addedStart }: Comparison): string {
  const potentials = "v is a state's potential: the least cost of finishing from there.";
  const steps = stepsApplied();
  if (steps.length === 0) {
    const remedy = isSimple(workspace)
      ? "Choose a transform above"
      : "Add or choose a step in the list";
    return `${remedy} to see what it changes. ${potentials}`;
  }
  const parts = [before, after].flatMap(({ states, arcs }) => [...states, ...arcs]);
  if (parts.length > 0 && parts.every(({ change }) => change === "same")) {
    const why = isSwitchedOn(workspace, "push")
      ? "every potential is already 0"
      : "there is no ε:ε arc";
    return `Nothing changes${isSimple(workspace) ? `: ${why}` : ""}. ${potentials}`;
  }
  return [
    ...new Set(steps.map(({ operation }) => operationOf(operation).summary)),
    potentials,
    addedStart &&
      "A new start state carries the total on an ε:ε arc, because arcs enter the old start and would pay it again at each visit.",
  ]
    .filter(Boolean)
    .join(" ");
}

function Paths({ paths }: Comparison) {
  if (!paths) return <p class="empty">A negative cycle leaves no path cheapest.</p>;
  if (paths.length === 0)
    return <p class="empty">No path leads from the start to a final state.</p>;
  const rows = paths.map(({ input, output, before, after, unchanged }) => [
    spelled(input) || "ε",
    spelled(output) || "ε",
    short(before),
    short(after),
    unchanged ? "✓ the same" : "✗ differs",
  ]);
  return (
    <DataTable
      caption="Best paths"
      columns={["Input", "Output", "Cost before", "Cost after", "Check"]}
      rows={rows}
    />
  );
}

export function TransformView() {
  const { comparison } = results;
  const laidOut = useLayout(comparison ? [comparison.before, comparison.after] : [], SQUARE);
  const camera = useCamera();
  const cyclic = problems.value.find(({ cycle, stage }) => cycle && stage === "transform");
  const hasDead = comparison?.after.states.some(
    ({ potential }) => potential === Number.POSITIVE_INFINITY,
  );
  const has = (change: Change, graph?: GraphView) =>
    graph !== undefined && [...graph.states, ...graph.arcs].some((part) => part.change === change);
  const legends = [
    <Legend key="before" items={{ removed: has("removed", comparison?.before) && "removed" }} />,
    <Legend
      key="after"
      items={{
        changed: has("reweighted", comparison?.after) && "new weight",
        added: has("added", comparison?.after) && "+ new",
        dead: hasDead && "dead",
      }}
    />,
  ];
  return (
    <div class="stack">
      {isSimple(workspace) ? <Switches /> : <Route />}
      {cyclic ? (
        <CyclePanel problem={cyclic} />
      ) : (
        <div class="transform-view">
          {(["before", "after"] as const).map((side, index) => (
            <Panel
              key={side}
              id={side}
              title={index ? "After" : "Before"}
              class={`graph-panel ${side}`}
              shows="comparison"
              aside={
                <>
                  {sizeOf(comparison?.[side])}
                  {legends[index]}
                </>
              }
            >
              <Graph
                label={`The machine ${side}`}
                laidOut={laidOut}
                index={index}
                editable={index === 0 ? "model" : undefined}
                camera={camera}
              />
            </Panel>
          ))}
          <p class="sentence panel">{comparison && explain(comparison)}</p>
          <Panel
            id="paths"
            title="The best paths cost what they did"
            class="paths-panel"
            shows="comparison"
          >
            <div class="scrolls" {...SCROLLABLE}>
              {comparison && <Paths {...comparison} />}
            </div>
          </Panel>
        </div>
      )}
    </div>
  );
}
