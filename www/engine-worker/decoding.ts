// The worker's objects, from the model to the decode. Each is remade only when its inputs change.
import { computed } from "@preact/signals-core";
import { toBytes } from "../../js/input.js";
import type { BeamSettings } from "../../js/wasm/tropiscope.js";
import { FIRST_VIEWPORT, type Inputs } from "../messages/engine";
import { fields } from "../page/workspace/signals";
import { BLANK, type Pruning } from "../page/workspace/workspace";
import { readModel, readScores } from "./readers";
import { on, owning, step } from "./stage";

export const inputs = fields<Inputs>({ ...BLANK, ...FIRST_VIEWPORT });
export const given = inputs.values;

export const model = owning("model", () => readModel(given));

const withoutEpsilons = owning("transform", () => {
  return on(model.value, "Removing ε arcs", (source) =>
    source.apply("removeEpsilons", [], { trim: given.trim }),
  );
});

export const beforePushing = computed(() => (given.removeEpsilons ? withoutEpsilons : model).value);

export const pushed = owning("transform", () => {
  return on(beforePushing.value, "Pushing weights", (source) =>
    source.apply("push", [], { total: given.total }),
  );
});

export const transformed = computed(() => (given.push ? pushed : beforePushing).value);

export const scores = owning("input", () => readScores(given));

export const input = owning("input", () => {
  if (given.inputMode === "sampled") return model.value.sample(given.sampling);
  if (given.inputMode === "scores") return model.value.scoreInput(scores.value);
  return model.value.typedInput(toBytes(given.symbols.content));
});

export function settingsOf({ theta, kappa, schedule, controller }: Pruning): BeamSettings {
  return {
    theta: theta ?? undefined,
    kappa: kappa ?? undefined,
    overrides: schedule,
    controller: controller ?? undefined,
  };
}

export const run = owning("decode", () => {
  const [machine, ready] = [transformed.value, input.value];
  return on(machine, "Decoding", (_, progress) =>
    machine.decode(ready, settingsOf(given), progress),
  );
});

export const summary = step("decode", () => run.value.summary());

export const currentFrame = computed(() => Math.min(given.frame, summary.value.numFrames));

export const centres = computed(() => Float64Array.from(given.centres));
