import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Change, Comparison, GraphView } from "../../../../js/wasm/tropiscope.js";
import type { Results } from "../../../messages/results";
import type { Construction, Step } from "../../../messages/workspace";
import { problems, results } from "../../engine/results";
import { CyclePanel } from "../../graph/CyclePanel";
import { Graph } from "../../graph/Graph";
import { Size } from "../../graph/GraphPanel";
import { positionsOnShow } from "../../graph/labels";
import { shareLayout, useLayout } from "../../graph/layout";
import { useCamera } from "../../graph/PanZoom";
import { RunawayPanel } from "../../graph/RunawayPanel";
import { Panel } from "../../panels/Panel";
import { SwitchSettings } from "../../panels/StepSettings";
import { Segments } from "../../widgets/Choice";
import { Divider } from "../../widgets/Divider";
import { IconButton } from "../../widgets/IconButton";
import { Legend } from "../../widgets/Legend";
import { lineage, nameOf, operationOf, stepOf } from "../../workspace/chain";
import { ancestry, commit, model, navigate, workspace } from "../../workspace/store";
import { isSimple, isSwitchedOn, setSwitch } from "../../workspace/switches";
import { DerivationPanels } from "./DerivationPanels";
import { PathsPanel } from "./PathsPanel";
import { StepTable } from "./StepTable";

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
      <span class="hint">Applied</span>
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
  const steps = lineage(workspace);
  return (isSimple(workspace) ? steps : steps.slice(-1)).filter(({ enabled }) => enabled);
}

function Route() {
  const step = stepOf(workspace, workspace.shown);
  if (!step) return <p class="toolbar route">{nameOf(workspace, workspace.shown)}</p>;
  const operands = step.operands.map((id) => nameOf(workspace, id)).join(" and ");
  const isSmall = results.derivation?.operands.every(
    ({ states, numStates }) => states.length === numStates,
  );
  return (
    <div class="toolbar route">
      <span>
        {operands} → {nameOf(workspace, step.id)}
        {!step.enabled && " (off)"}
      </span>
      {step.enabled && isSmall && step.operation in ancestry.value.subjects && (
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

function hasChanges({ before, after }: Comparison): boolean {
  const parts = [before, after].flatMap(({ states, arcs }) => [...states, ...arcs]);
  return parts.some(({ change }) => change !== "same");
}

function afterTitle(preview: Results["comparison"]["preview"]): string {
  return preview ? `${preview === "push" ? "Pushed" : "Without ε arcs"}, a preview` : "After";
}

function explain(comparison: Results["comparison"]): string {
  const { before, addedStart, preview } = comparison;
  const potentials = "v is a state's potential: the least cost of finishing from there.";
  const operations = preview ? [preview] : stepsApplied().map(({ operation }) => operation);
  if (operations.length === 0) {
    const remedy = isSimple(workspace)
      ? "Choose a transform above"
      : "Add or choose a step in the list";
    return `${remedy} to see what it changes. ${potentials}`;
  }
  if (before.states.length > 0 && !hasChanges(comparison)) {
    const why = isSwitchedOn(workspace, "push")
      ? "every potential is already 0"
      : "there is no ε:ε arc";
    return `Nothing changes${isSimple(workspace) ? `: ${why}` : ""}. ${potentials}`;
  }
  return [
    ...new Set(operations.map((operation) => operationOf(operation).summary)),
    potentials,
    addedStart &&
      "A new start state carries the total on an ε:ε arc, because arcs enter the old start and would pay it again at each visit.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** `children` stand beside the best paths. */
function ComparisonPanels({ children }: { children: ComponentChildren }) {
  const { comparison } = results;
  const graphs = comparison ? [comparison.before, comparison.after] : [];
  const positions = positionsOnShow.value;
  const [before, after] = [
    useLayout(graphs, { positions }),
    useLayout(graphs, { index: 1, positions }),
  ];
  const [camera, ownCamera] = [useCamera(), useCamera()];
  const replays = useSignal(0);
  const preview = comparison?.preview;
  const applied = preview ?? stepsApplied().map(({ operation, settings }) => [operation, settings]);
  // It plays for another transform, and not at each edit of the machine.
  const cue = JSON.stringify([applied, workspace.example, replays.value]);
  const origin = comparison && hasChanges(comparison) ? { laidOut: before, cue } : undefined;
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
  const editable = ancestry.value.beforeId === model.value.id ? "model" : undefined;
  return (
    <div class="transform-view">
      {(["before", "after"] as const).map((side, index) => (
        <Panel
          key={side}
          id={side}
          title={index ? afterTitle(preview) : "Before"}
          label={index ? "After" : "Before"}
          class={`graph-panel keyed ${side}`}
          shows="comparison"
          aside={
            <>
              <Size graph={comparison?.[side]} />
              {index === 1 && origin && (
                <IconButton icon="play" label="Replay the change" onClick={() => replays.value++} />
              )}
            </>
          }
        >
          <Graph
            label={index && preview ? "A preview of the machine after" : `The machine ${side}`}
            laidOut={index ? after : before}
            origin={index ? origin : undefined}
            editable={index === 0 ? editable : undefined}
            camera={index && !shareLayout(graphs) ? ownCamera : camera}
          />
          {legends[index]}
        </Panel>
      ))}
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
        {comparison && explain(comparison)}
      </p>
      <div class="transform-tables">
        {children}
        {comparison && <PathsPanel shows="comparison" paths={comparison.paths} areChecked />}
      </div>
      <Divider kind="column" tracks={[1, 2]} span="1 / 2" />
      <Divider kind="row" tracks={[1, 3]} />
    </div>
  );
}

function Panels() {
  const cyclic = problems.value.find(({ graph, stage }) => graph && stage === "transform");
  if (cyclic)
    return cyclic.cycles ? <RunawayPanel problem={cyclic} /> : <CyclePanel problem={cyclic} />;
  const { isDerivation, tableRows } = ancestry.value;
  const [step, table] = [stepOf(workspace, workspace.shown), tableRows.length > 1 && <StepTable />];
  if (step && isDerivation)
    return (
      <DerivationPanels key={step.id} step={step}>
        {table}
      </DerivationPanels>
    );
  return <ComparisonPanels>{table}</ComparisonPanels>;
}

export function TransformView() {
  return (
    <div class="stack">
      {isSimple(workspace) ? <Switches /> : <Route />}
      <Panels />
    </div>
  );
}
