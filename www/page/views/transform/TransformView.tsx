import type { Comparison, GraphView } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { problems, results } from "../../engine/client";
import { CyclePanel } from "../../graph/CyclePanel";
import { Graph } from "../../graph/Graph";
import { SQUARE, useLayout } from "../../graph/layout";
import { useCamera } from "../../graph/PanZoom";
import { Panel } from "../../panels/Panel";
import { Check, Segments } from "../../widgets/Choice";
import { DataTable } from "../../widgets/DataTable";
import { SCROLLABLE } from "../../widgets/keys";
import { Legend } from "../../widgets/Legend";
import { counted, spelled } from "../../widgets/words";
import { commit, workspace } from "../../workspace/store";

const TRANSFORMS = {
  none: "Nothing",
  push: "Push weights",
  remove: "Remove ε",
  both: "Remove ε, then push",
};

export function TotalSwitch() {
  return (
    <span class="row">
      The total goes
      <Segments
        label="Where the total goes"
        value={workspace.total}
        options={{ arcs: "on the first arcs", initial: "into λ" }}
        onChange={(total) => commit({ total })}
      />
    </span>
  );
}

function Toolbar() {
  const { push, removeEpsilons, trim } = workspace;
  return (
    <div class="toolbar">
      <Segments
        label="Transform"
        value={push ? (removeEpsilons ? "both" : "push") : removeEpsilons ? "remove" : "none"}
        options={TRANSFORMS}
        onChange={(choice) =>
          commit({
            push: choice === "push" || choice === "both",
            removeEpsilons: choice === "remove" || choice === "both",
          })
        }
      />
      {removeEpsilons && (
        <Check checked={trim} onChange={(trim) => commit({ trim })}>
          Trim useless states
        </Check>
      )}
      {push && <TotalSwitch />}
    </div>
  );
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
  if (!workspace.push && !workspace.removeEpsilons)
    return `Choose a transform above to see what it changes. ${potentials}`;
  const parts = [before, after].flatMap(({ states, arcs }) => [...states, ...arcs]);
  if (parts.length > 0 && parts.every(({ change }) => change === "same")) {
    return `Nothing changes: ${workspace.push ? "every potential is already 0" : "there is no ε:ε arc"}. ${potentials}`;
  }
  return [
    workspace.removeEpsilons &&
      "Each state takes over the arcs that it could reach through ε:ε arcs.",
    workspace.push && `An arc p → q now weighs w − v(p) + v(q). ${potentials}`,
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
  const { push, removeEpsilons } = workspace;
  const legends = [
    <Legend key="before" items={{ removed: removeEpsilons && "removed" }} />,
    <Legend
      key="after"
      items={{
        changed: (push || removeEpsilons) && "new weight",
        added: (removeEpsilons || comparison?.addedStart) && "+ new",
        dead: hasDead && "dead",
      }}
    />,
  ];
  return (
    <div class="stack">
      <Toolbar />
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
