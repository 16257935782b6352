import { short } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/client";
import { STRIP } from "../../graph/layout";
import { Transport } from "../../panels/Transport";
import { editableIfUntransformed } from "../../panels/WeightEditor";
import { Check, Segments } from "../../widgets/Choice";
import { NumberField } from "../../widgets/NumberField";
import { commit, navigate, workspace } from "../../workspace/store";
import { TotalSwitch } from "../transform/TransformView";
import { EquationPanel } from "./EquationPanel";
import { Obstacle } from "./Obstacle";
import { StepGraph } from "./SceneGraph";

const ALGORITHMS = { push: "Pushing", epsilon: "ε-removal", viterbi: "One Viterbi frame" };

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
  const { closure, stepGraphs } = results;
  const states =
    results.step?.items.flatMap((item) => ("matrix" in item ? [item.matrix.rows ?? []] : []))[0] ??
    [];
  const drawn = stepGraphs?.[0]?.states.map(({ id, name }): [number, string] => [id, name]) ?? [];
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

export function StepsView() {
  const { algorithm, trim } = workspace;
  const { step } = results;
  const isEpsilon = algorithm === "epsilon";
  const editable = algorithm === "viterbi" ? editableIfUntransformed() : "model";
  const toggleClosure = (id: number) =>
    navigate({ closureOf: id === workspace.closureOf ? null : id });
  return (
    <div class="stack">
      <div class="toolbar">
        <Segments
          label="Algorithm"
          value={algorithm}
          options={ALGORITHMS}
          onChange={(algorithm) => navigate({ algorithm, step: 0 })}
        />
        {algorithm === "push" && <TotalSwitch />}
        {isEpsilon && (
          <Check checked={trim} onChange={(trim) => commit({ trim })}>
            Trim useless states
          </Check>
        )}
        {algorithm === "viterbi" && <FramePicker />}
      </div>
      <Obstacle
        stages={algorithm === "viterbi" ? ["transform", "decode"] : ["algebra"]}
        editable={editable}
      >
        <div class="steps-view">
          <EquationPanel step={step} editable={editable} />
          <StepGraph
            room={STRIP}
            editable={editable}
            closure={results.closure}
            aside={isEpsilon && <ClosurePicker />}
            onPickState={isEpsilon ? toggleClosure : undefined}
          />
        </div>
        <Transport
          unit="step"
          position={Math.min(workspace.step, step?.last ?? 0)}
          last={step?.last ?? 0}
          onMove={(step) => navigate({ step, closureOf: null })}
        >
          {step?.sentence}
        </Transport>
      </Obstacle>
    </div>
  );
}
