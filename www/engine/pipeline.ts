// The worker's objects, from the model to the decode. Each is remade only when its inputs change.
import { computed } from "@preact/signals-core";
import { toBytes } from "../../js/input.js";
import type { WasmModel } from "../../js/wasm/tropiscope.js";
import { fields } from "../state/signals";
import { BLANK } from "../state/workspace";
import type { Inputs } from "./protocol";
import { readModel, readScores } from "./readers";
import { doing, owning, StageError, step } from "./stage";

export const inputs = fields<Inputs>({ ...BLANK, span: 1, rows: 1 });
export const given = inputs.values;

export const model = owning("model", () => readModel(given));

const withoutEpsilons = owning("transform", () => {
  const source = model.value;
  doing("Removing ε arcs");
  return source.removeEpsilons(given.trim);
});

export const beforePushing = computed(() => (given.removeEpsilons ? withoutEpsilons : model).value);

export const pushed = owning("transform", () => {
  const source = beforePushing.value;
  doing("Pushing weights");
  return source.push(given.total);
});

export const transformed = computed(() => (given.push ? pushed : beforePushing).value);

export const scores = owning("input", () => readScores(given));

export const input = owning("input", () =>
  given.inputMode === "scores"
    ? model.value.scoreInput(scores.value)
    : model.value.typedInput(toBytes(given.symbols.content)),
);

export const run = owning("decode", () => {
  const [machine, ready] = [transformed.value, input.value];
  const beam = { theta: given.theta ?? undefined, kappa: given.kappa ?? undefined };
  return machine.decode(ready, beam, doing("Decoding"));
});

export const summary = step("decode", () => run.value.summary());

export const currentFrame = computed(() => Math.min(given.frame, summary.value.numFrames));

/** The last machine made before a negative cycle stopped the work: the one whose arcs it names. */
export function machineWithCycle(): WasmModel | undefined {
  let last: WasmModel | undefined;
  try {
    for (const machine of [model, beforePushing, transformed]) last = machine.value;
    run.value;
  } catch (error) {
    if (!(error instanceof StageError)) throw error;
    if (error.problem.cycle) return last;
  }
}
