// The input, and the decode of the machine on show.
import { computed } from "@preact/signals-core";
import type { BeamSettings } from "../../js/wasm/tropiscope.js";
import type { Pruning } from "../messages/workspace";
import { inputs } from "./inputs";
import { model, shown } from "./machines";
import { bytesOf } from "./readers";
import { scores } from "./scores";
import { cached, owning, workOnMachine } from "./stage";

export const input = owning("input", () => {
  if (inputs.inputMode === "sampled") return model.value.sample(inputs.sampling);
  if (inputs.inputMode === "scores") return model.value.scoreInput(scores.value);
  return model.value.typedInput(bytesOf(inputs.symbols.content), inputs.countsFromOne);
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
  const [machine, ready] = [shown.value, input.value];
  return workOnMachine(machine, "Decoding", (_, progress) =>
    machine.decode(ready, settingsOf(inputs), progress),
  );
});

export const summary = cached("decode", () => run.value.summary());

/** It does not depend on the beam, so a move of θ does not repeat it. */
const unprunedStatus = cached("decode", () => {
  const [machine, ready] = [shown.value, input.value];
  return workOnMachine(machine, "Finding the cause, without pruning", (_, progress) =>
    machine.unprunedStatus(ready, progress),
  );
});

export const cause = cached("decode", () => {
  const decoded = run.value;
  return (
    (decoded.causeNeedsPass ? decoded.causeGiven(unprunedStatus.value) : decoded.cause()) ?? null
  );
});

export const currentFrame = computed(() => Math.min(inputs.frame, summary.value.numFrames));

export const centres = computed(() => Float64Array.from(inputs.centres));
