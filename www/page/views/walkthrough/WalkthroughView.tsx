import type { Construction, Step } from "../../../messages/workspace";
import { short } from "../../../wasm/tropiscope.js";
import { problems, results } from "../../engine/results";
import { loadExample } from "../../examples";
import { decodeObstacle } from "../../graph/decode-obstacle";
import { StepSettings, SwitchSettings } from "../../panels/StepSettings";
import { Transport } from "../../panels/Transport";
import { editableIfUntransformed } from "../../panels/weight-edits";
import { visit } from "../../storage/my-work";
import { Segments } from "../../widgets/Choice";
import { Divider } from "../../widgets/Divider";
import { NumberField } from "../../widgets/NumberField";
import { appendStep, changeStep, newStep, stepOf } from "../../workspace/chain";
import { ancestry, commit, navigate, workspace } from "../../workspace/store";
import { ConstructionPanels } from "./ConstructionPanels";
import { EquationPanel } from "./EquationPanel";
import { Obstacle } from "./Obstacle";
import { SceneGraph } from "./SceneGraph";

const ALGORITHMS = {
  push: "Pushing",
  epsilon: "ε-removal",
  viterbi: "One Viterbi frame",
  compose: "Composition",
  determinize: "Determinization",
  minimize: "Minimization",
};

function FramePicker() {
  const last = results.summary?.numFrames ?? 0;
  return (
    <span class="row">
      Frame
      <NumberField
        label="Frame"
        value={Math.max(1, Math.min(workspace.frame, last))}
        range={`a whole number from 1 to ${last}`}
        accepts={(frame) => Number.isInteger(frame) && frame >= 1 && frame <= Math.max(last, 1)}
        onChange={(frame) => navigate({ frame })}
      />
      of {last}
    </span>
  );
}

function ClosurePicker() {
  const { closure, sceneGraphs } = results;
  const states =
    results.scene?.items.flatMap((item) => ("matrix" in item ? [item.matrix.rows ?? []] : []))[0] ??
    [];
  const drawn = sceneGraphs?.[0]?.states.map(({ id, name }): [number, string] => [id, name]) ?? [];
  return (
    <span class="row">
      {closure && (
        <span data-testid="closure">
          {closure.members
            .slice(0, 12)
            .map(([, name, cost]) => `${name} at ${short(cost)}`)
            .join(", ")}
          {closure.members.length > 12 && ", …"}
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
          {(drawn.length < states.length ? states : drawn).map(([id, name]) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
      </label>
    </span>
  );
}

/** Without a step to hold it, setting θ adds one. */
function DeterminizeSettings() {
  const { stepId, operands } = ancestry.value.subjects.determinize;
  const patchFor = (settings: Step["settings"]) =>
    stepId === null
      ? appendStep(workspace, { ...newStep(workspace, "determinize", operands), settings })
      : changeStep(workspace, stepId, { settings });
  const values = (stepId !== null && stepOf(workspace, stepId)?.settings) || {};
  return <StepSettings operation="determinize" values={values} patchFor={patchFor} />;
}

function Remedy({ name }: { name: Construction }) {
  const show = async () => {
    const example = await loadExample(name === "compose" ? "composition" : "merging");
    visit({ ...example, view: "walkthrough", algorithm: name, scene: 0 });
  };
  const { stepId, operands } = ancestry.value.subjects[name];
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
      <button type="button" onClick={show}>
        Show it on a small example
      </button>
    </div>
  );
}

function ConstructionWalk({ name }: { name: Construction }) {
  return (
    <Obstacle stages={["algebra"]} remedy={<Remedy name={name} />} needs="constructionScene">
      <ConstructionPanels name={name} />
    </Obstacle>
  );
}

function MatrixWalk() {
  const { algorithm } = workspace;
  const { scene } = results;
  const isEpsilon = algorithm === "epsilon";
  const editable = editableIfUntransformed(
    algorithm === "viterbi"
      ? workspace
      : {
          machines: workspace.machines,
          steps: workspace.steps,
          shown: ancestry.value.baseId,
        },
  );
  const toggleClosure = (id: number) =>
    navigate({ closureOf: id === workspace.closureOf ? null : id });
  return (
    <Obstacle
      stages={
        algorithm === "viterbi"
          ? ["transform", "decode"]
          : ["algebra", ...(editable ? [] : ["transform" as const])]
      }
      editable={editable}
    >
      <div class="walkthrough-view">
        <EquationPanel scene={scene} editable={editable} />
        <SceneGraph
          editable={editable}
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
    </Obstacle>
  );
}

export function WalkthroughView() {
  const { algorithm } = workspace;
  return (
    <div class="stack">
      <div class="toolbar">
        <Segments
          label="Algorithm"
          value={algorithm}
          options={ALGORITHMS}
          onChange={(algorithm) => navigate({ algorithm, scene: 0 })}
        />
        {algorithm === "push" && <SwitchSettings name="push" />}
        {algorithm === "epsilon" && <SwitchSettings name="removeEpsilons" />}
        {algorithm === "viterbi" && <FramePicker />}
        {algorithm === "determinize" && <DeterminizeSettings />}
      </div>
      {algorithm in ancestry.value.subjects ? (
        <ConstructionWalk name={algorithm as Construction} />
      ) : (
        (algorithm === "viterbi" && decodeObstacle()) || <MatrixWalk />
      )}
    </div>
  );
}
