// The "Step by step" tab, which plays an algorithm as a sequence of scenes that the engine has
// recorded. Pushing, ε-removal and a Viterbi frame are shown as min-plus matrix equations.
// Composition, determinization and minimization make new states, and are called constructions.
//
// In the code, a step is an operation that the user has added to the workspace; the page's text
// also uses that word for a scene. `chainInfo.constructionInputs` gives each construction's
// operands, and the id of the step that it illustrates, which is null if there is no such step.

import type { Stage } from "../../../messages/engine";
import type { Construction, Step } from "../../../messages/workspace";
import { formatShort } from "../../../wasm/tropiscope.js";
import { problems, results } from "../../engine/results";
import { loadExample } from "../../examples";
import { decodeFallback } from "../../graph/decode-fallback";
import { StepSettings, SwitchSettings } from "../../panels/StepSettings";
import { Transport } from "../../panels/Transport";
import { editTargetIfUntransformed } from "../../panels/weight-edits";
import { showWithoutSaving } from "../../storage/my-work";
import { SegmentedControl } from "../../widgets/Choice";
import { Divider } from "../../widgets/Divider";
import { NumberField } from "../../widgets/NumberField";
import { appendStep, changeStep, newStep, stepOf } from "../../workspace/chain";
import { chainInfo, commit, navigate, workspace } from "../../workspace/store";
import { ConstructionPanels } from "./ConstructionPanels";
import { EquationPanel, matricesOf } from "./EquationPanel";
import { ErrorGuard } from "./ErrorGuard";
import { SceneGraph } from "./SceneGraph";

const ALGORITHMS = {
  push: "Pushing",
  epsilon: "ε-removal",
  viterbi: "One Viterbi frame",
  forward: "The forward algorithm",
  compose: "Composition",
  determinize: "Determinization",
  minimize: "Minimization",
};

/** The most members of an ε-closure that are listed in text. */
const MAX_MEMBERS_LISTED = 12;

/** Returns whether the algorithm is shown on one frame of the decode. */
const isAboutFrame = () => workspace.algorithm === "viterbi" || workspace.algorithm === "forward";

/** Shows the field that selects that frame. */
function FramePicker() {
  const lastFrame = results.summary?.numFrames ?? 0;
  return (
    <span class="row">
      Frame
      <NumberField
        label="Frame"
        value={Math.max(1, Math.min(workspace.frame, lastFrame))}
        range={`a whole number from 1 to ${lastFrame}`}
        accepts={(frame) =>
          Number.isInteger(frame) && frame >= 1 && frame <= Math.max(lastFrame, 1)
        }
        onChange={(frame) => navigate({ frame })}
      />
      of {lastFrame}
    </span>
  );
}

/** Shows a menu of states, and lists the selected state's ε-closure with its costs. */
function ClosurePicker() {
  const { closure, sceneGraphs } = results;
  const matrixStates = matricesOf(results.scene)[0]?.rows ?? [];
  const graphStates =
    sceneGraphs?.[0]?.states.map(({ id, name }): [number, string] => [id, name]) ?? [];
  // A large machine's graph or matrix may leave states out, so the menu takes the longer list.
  const menuStates = graphStates.length < matrixStates.length ? matrixStates : graphStates;
  return (
    <span class="row">
      {closure && (
        <span data-testid="closure">
          {closure.members
            .slice(0, MAX_MEMBERS_LISTED)
            .map(([, name, cost]) => `${name} at ${formatShort(cost)}`)
            .join(", ")}
          {closure.members.length > MAX_MEMBERS_LISTED && ", …"}
        </span>
      )}
      <label class="field hint">
        Show the ε-closure of
        <select
          value={closure ? String(workspace.closureOf) : ""}
          onChange={({ currentTarget: { value } }) =>
            navigate({ closureOf: value ? Number(value) : null })
          }
        >
          <option value="">no state</option>
          {menuStates.map(([id, name]) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
      </label>
    </span>
  );
}

/** Shows determinization's settings. Changing one adds a determinization step if there is none. */
function DeterminizeSettings() {
  const { stepId, operands } = chainInfo.value.constructionInputs.determinize;
  const patchFor = (settings: Step["settings"]) =>
    stepId === null
      ? appendStep(workspace, { ...newStep(workspace, "determinize", operands), settings })
      : changeStep(workspace, stepId, { settings });
  const values = (stepId !== null && stepOf(workspace, stepId)?.settings) || {};
  return <StepSettings operation="determinize" values={values} patchFor={patchFor} />;
}

/**
 * Shows the ways out of a construction that failed: opening a small example and, if minimization
 * was given a nondeterministic machine, determinizing it first.
 */
function ConstructionErrorActions({ name }: { name: Construction }) {
  const openExample = async () => {
    // "merging" is the example that is determinized and then minimized.
    const example = await loadExample(name === "compose" ? "composition" : "merging");
    showWithoutSaving({ ...example, view: "walkthrough", algorithm: name, scene: 0 });
  };
  const { stepId, operands } = chainInfo.value.constructionInputs[name];
  // Minimization reports a nondeterministic operand with the error code "mismatch".
  const canDeterminize =
    name === "minimize" &&
    stepId === null &&
    problems.value.some(({ stage, code }) => stage === "algebra" && code === "mismatch");
  return (
    <div class="row">
      {canDeterminize && (
        <button
          type="button"
          onClick={() => commit(appendStep(workspace, newStep(workspace, "determinize", operands)))}
        >
          Add a step that determinizes it
        </button>
      )}
      <button type="button" onClick={openExample}>
        Show it on a small example
      </button>
    </div>
  );
}

/** Shows the walkthrough of a construction, or the reason why it failed. */
function ConstructionWalkthrough({ name }: { name: Construction }) {
  return (
    <ErrorGuard
      stages={["algebra"]}
      errorActions={<ConstructionErrorActions name={name} />}
      requires="constructionScene"
    >
      <ConstructionPanels name={name} />
    </ErrorGuard>
  );
}

/** Shows the walkthrough of pushing, ε-removal or one frame of the decode. */
function MatrixWalkthrough() {
  const { algorithm, machines, steps } = workspace;
  const { scene } = results;
  const isEpsilon = algorithm === "epsilon";
  const isDecode = isAboutFrame();
  // A decode runs on the selected machine. Pushing and ε-removal start from `beforeSwitchesId`,
  // which is that machine before the sidebar's checkboxes for those two operations apply. A weight
  // can be edited only if the algorithm starts from the user's own text, untransformed.
  const editTarget = editTargetIfUntransformed(
    isDecode ? workspace : { machines, steps, shown: chainInfo.value.beforeSwitchesId },
  );
  // A negative cycle blocks the view if one of these stages of the engine's computation meets it.
  // The stage "transform" matters only if the algorithm starts from a transformed machine.
  const algebraStages: Stage[] = editTarget ? ["algebra"] : ["algebra", "transform"];
  const toggleClosure = (id: number) =>
    navigate({ closureOf: id === workspace.closureOf ? null : id });
  return (
    <ErrorGuard stages={isDecode ? ["transform", "decode"] : algebraStages} editTarget={editTarget}>
      <div class="walkthrough-view">
        <EquationPanel scene={scene} editTarget={editTarget} />
        <SceneGraph
          editTarget={editTarget}
          closure={results.closure}
          aside={isEpsilon && <ClosurePicker />}
          onPickState={isEpsilon ? toggleClosure : undefined}
        />
        <Divider kind="row" tracks={[1, 2]} />
      </div>
      <Transport
        unit="step"
        position={Math.min(workspace.scene, scene?.last ?? 0)}
        last={scene?.last ?? 0}
        onMove={(scene) => navigate({ scene, closureOf: null })}
      >
        {scene?.sentence}
      </Transport>
    </ErrorGuard>
  );
}

/** Shows the algorithm picker, the algorithm's settings, and its walkthrough. */
export function WalkthroughView() {
  const { algorithm } = workspace;
  return (
    <div class="stack">
      <div class="toolbar">
        <SegmentedControl
          label="Algorithm"
          value={algorithm}
          options={ALGORITHMS}
          onChange={(algorithm) => navigate({ algorithm, scene: 0 })}
        />
        {algorithm === "push" && <SwitchSettings name="push" />}
        {algorithm === "epsilon" && <SwitchSettings name="removeEpsilons" />}
        {isAboutFrame() && <FramePicker />}
        {algorithm === "determinize" && <DeterminizeSettings />}
      </div>
      {algorithm in chainInfo.value.constructionInputs ? (
        <ConstructionWalkthrough name={algorithm as Construction} />
      ) : (
        (isAboutFrame() && decodeFallback()) || <MatrixWalkthrough />
      )}
    </div>
  );
}
