// The Transform tab, which shows a machine before and after a step (an operation in the workspace's
// chain). A step that keeps state ids, such as pushing or ε-removal, is shown here as a comparison
// with the changes marked. A step that makes new states (a derivation) is shown by
// `DerivationPanels`. A chain is "simple" if it has one machine and no steps but ε-removal and
// pushing, which are then offered as two on/off switches. `workspace.shown` is the id of the
// selected machine or step.

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Change, GraphView, TransformComparison } from "../../../../js/wasm/tropiscope.js";
import type { Results } from "../../../messages/results";
import type { Construction, Step } from "../../../messages/workspace";
import { problems, results } from "../../engine/results";
import { DivergentCyclesPanel } from "../../graph/DivergentCyclesPanel.js";
import { Graph } from "../../graph/Graph";
import { MachineSize } from "../../graph/GraphPanel";
import { displayedPositions } from "../../graph/labels";
import { shouldShareLayout, useLayout } from "../../graph/layout";
import { NegativeCyclePanel } from "../../graph/NegativeCyclePanel.js";
import { useCamera } from "../../graph/PanZoom";
import { Panel } from "../../panels/Panel";
import { SwitchSettings } from "../../panels/StepSettings";
import { SegmentedControl } from "../../widgets/Choice";
import { Divider } from "../../widgets/Divider";
import { IconButton } from "../../widgets/IconButton";
import { Legend } from "../../widgets/Legend";
import { nameOf, operationOf, stepOf, stepsToShown } from "../../workspace/chain";
import { chainInfo, commit, model, navigate, workspace } from "../../workspace/store";
import { isSimpleChain, isSwitchedOn, setSwitch } from "../../workspace/switches";
import { DerivationPanels } from "./DerivationPanels";
import { PathsPanel } from "./PathsPanel";
import { StepTable } from "./StepTable";

const TRANSFORMS = {
  none: "Nothing",
  push: "Push weights",
  remove: "Remove ε",
  both: "Remove ε, then push",
};

/** Shows a simple chain's toolbar: the choice of pushing and ε-removal, and their settings. */
function SwitchToolbar() {
  const push = isSwitchedOn(workspace, "push");
  const removeEpsilons = isSwitchedOn(workspace, "removeEpsilons");
  const choose = (choice: keyof typeof TRANSFORMS) => {
    const withRemoval = setSwitch(workspace, "removeEpsilons", {
      enabled: choice === "remove" || choice === "both",
    });
    commit(setSwitch(withRemoval, "push", { enabled: choice === "push" || choice === "both" }));
  };
  return (
    <div class="toolbar">
      <span class="hint">Applied</span>
      <SegmentedControl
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

/** Returns the enabled steps that lead from the Before graph to the After graph. */
function appliedSteps(): Step[] {
  const steps = stepsToShown(workspace);
  return (isSimpleChain(workspace) ? steps : steps.slice(-1)).filter(({ enabled }) => enabled);
}

/**
 * Shows "operands → result" for the selected step, with a link to the step's walkthrough if it has
 * one and the operands are small enough to be drawn in full.
 */
function StepToolbar() {
  const step = stepOf(workspace, workspace.shown);
  if (!step) return <p class="toolbar route">{nameOf(workspace, workspace.shown)}</p>;
  const operands = step.operands.map((id) => nameOf(workspace, id)).join(" and ");
  const isDrawnInFull = results.derivation?.operands.every(
    ({ states, numStates }) => states.length === numStates,
  );
  const hasWalkthrough = step.operation in chainInfo.value.constructionInputs;
  return (
    <div class="toolbar route">
      <span>
        {operands} → {nameOf(workspace, step.id)}
        {!step.enabled && " (off)"}
      </span>
      {step.enabled && isDrawnInFull && hasWalkthrough && (
        <button
          type="button"
          class="link"
          onClick={() =>
            navigate({ view: "walkthrough", algorithm: step.operation as Construction, scene: 0 })
          }
        >
          See it step by step
        </button>
      )}
    </div>
  );
}

/** Returns how each state and arc of a graph differs from the other graph of its comparison. */
function changesIn(graph: GraphView | undefined): Change[] {
  return graph ? [...graph.states, ...graph.arcs].map(({ change }) => change) : [];
}

function hasChanges({ before, after }: TransformComparison): boolean {
  return [before, after].flatMap(changesIn).some((change) => change !== "same");
}

/** Returns the After panel's title. `preview` is an operation that is shown but not applied. */
function afterTitle(preview: Results["comparison"]["preview"]): string {
  return preview ? `${preview === "push" ? "Pushed" : "Without ε arcs"}, a preview` : "After";
}

/** Returns the caption under the graphs: what the operations do, or why nothing has changed. */
function describeComparison(comparison: Results["comparison"]): string {
  const { before, addedStart, preview } = comparison;
  const potentialNote = "v is a state's potential: the least cost of finishing from there.";
  const operations = preview ? [preview] : appliedSteps().map(({ operation }) => operation);
  if (operations.length === 0) {
    const instruction = isSimpleChain(workspace)
      ? "Choose a transform above"
      : "Add or choose a step in the list";
    return `${instruction} to see what it changes. ${potentialNote}`;
  }
  if (before.states.length > 0 && !hasChanges(comparison)) {
    const reason = isSwitchedOn(workspace, "push")
      ? "every potential is already 0"
      : "there is no ε:ε arc";
    return `Nothing changes${isSimpleChain(workspace) ? `: ${reason}` : ""}. ${potentialNote}`;
  }
  return [
    ...new Set(operations.map((operation) => operationOf(operation).summary)),
    potentialNote,
    addedStart &&
      "A new start state carries the total on an ε:ε arc, because arcs enter the old start and would pay it again at each visit.",
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * Shows the Before and After graphs, a caption, and the best paths. `children` are placed beside
 * the best paths. If no transform is applied, After may be a preview of one.
 */
function ComparisonPanels({ children }: { children: ComponentChildren }) {
  const { comparison } = results;
  const graphs = comparison ? [comparison.before, comparison.after] : [];
  const positions = displayedPositions.value;
  const beforeLayout = useLayout(graphs, { positions });
  const afterLayout = useLayout(graphs, { index: 1, positions });
  // The graphs pan and zoom together if they share a layout. Otherwise each has its own camera.
  const camera = useCamera();
  const afterCamera = useCamera();
  const numReplays = useSignal(0);
  const preview = comparison?.preview;
  const transformKey =
    preview ?? appliedSteps().map(({ operation, settings }) => [operation, settings]);
  // The animation from Before to After plays whenever `cue` changes: for another transform or
  // example, or on Replay, but not at each edit of the machine.
  const cue = JSON.stringify([transformKey, workspace.example, numReplays.value]);
  const morphFrom =
    comparison && hasChanges(comparison) ? { laidOut: beforeLayout, cue } : undefined;
  // A dead state cannot reach a final state, so its potential is ∞.
  const hasDeadState = comparison?.after.states.some(
    ({ potential }) => potential === Number.POSITIVE_INFINITY,
  );
  const beforeChanges = changesIn(comparison?.before);
  const afterChanges = changesIn(comparison?.after);
  const beforeLegend = { removed: beforeChanges.includes("removed") && "removed" };
  const afterLegend = {
    changed: afterChanges.includes("reweighted") && "new weight",
    added: afterChanges.includes("added") && "+ new",
    dead: hasDeadState && "dead",
  };
  // Weights can be edited only if Before is the model, the machine whose text the user supplied.
  const editTarget = chainInfo.value.beforeId === model.value.id ? "model" : undefined;
  // The CSS class `keyed` marks a panel that has a legend (a key) under its graph.
  return (
    <div class="transform-view">
      <Panel
        id="before"
        title="Before"
        class="graph-panel keyed before"
        resultName="comparison"
        aside={<MachineSize graph={comparison?.before} />}
      >
        <Graph
          label="The machine before"
          laidOut={beforeLayout}
          editTarget={editTarget}
          camera={camera}
        />
        <Legend items={beforeLegend} />
      </Panel>
      <Panel
        id="after"
        title={afterTitle(preview)}
        label="After"
        class="graph-panel keyed after"
        resultName="comparison"
        aside={
          <>
            <MachineSize graph={comparison?.after} />
            {morphFrom && (
              <IconButton
                icon="play"
                label="Replay the change"
                onClick={() => numReplays.value++}
              />
            )}
          </>
        }
      >
        <Graph
          label={preview ? "A preview of the machine after" : "The machine after"}
          laidOut={afterLayout}
          morphFrom={morphFrom}
          camera={shouldShareLayout(graphs) ? camera : afterCamera}
        />
        <Legend items={afterLegend} />
      </Panel>
      <p class="sentence panel">
        {preview && (
          <>
            <b>This is a preview: the decode does not use it.</b>{" "}
            <button
              type="button"
              class="link"
              onClick={() => commit(setSwitch(workspace, preview, { enabled: true }))}
            >
              Apply it
            </button>
            {". "}
          </>
        )}
        {comparison && describeComparison(comparison)}
      </p>
      <div class="transform-tables">
        {children}
        {comparison && (
          <PathsPanel resultName="comparison" paths={comparison.paths} comparesCosts />
        )}
      </div>
      <Divider kind="column" tracks={[1, 2]} span="1 / 2" />
      <Divider kind="row" tracks={[1, 3]} />
    </div>
  );
}

/**
 * Shows the panels that suit the selected step, or the cycles that make a step fail: a negative
 * cycle, or two cycles that keep determinization from ending.
 */
function TransformPanels() {
  const problem = problems.value.find(({ graph, stage }) => graph && stage === "transform");
  if (problem)
    return problem.cycles ? (
      <DivergentCyclesPanel problem={problem} />
    ) : (
      <NegativeCyclePanel problem={problem} />
    );
  const { isDerivation, tableRows } = chainInfo.value;
  const step = stepOf(workspace, workspace.shown);
  const table = tableRows.length > 1 && <StepTable />;
  if (step && isDerivation)
    return (
      <DerivationPanels key={step.id} step={step}>
        {table}
      </DerivationPanels>
    );
  return <ComparisonPanels>{table}</ComparisonPanels>;
}

/** Shows the Transform tab's toolbar and panels. */
export function TransformView() {
  return (
    <div class="stack">
      {isSimpleChain(workspace) ? <SwitchToolbar /> : <StepToolbar />}
      <TransformPanels />
    </div>
  );
}
