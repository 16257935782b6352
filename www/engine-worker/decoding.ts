// The input, and the decode of the machine on show.
import { computed } from "@preact/signals-core";
import type { BeamSettings, WasmInput, WasmModel } from "../../js/wasm/tropiscope.js";
import type { Pruning } from "../messages/workspace";
import { inputs } from "./inputs";
import { decoded, machineOf } from "./machines";
import { ofScores, scores, transcripts, utterance } from "./scores";
import { cached, owning, StageError, workOnMachine } from "./stage";
import { bytesOf } from "./stored";

export function inputFor(machine: WasmModel): WasmInput {
  if (inputs.inputMode === "sampled") return machine.sample(inputs.sampling);
  if (inputs.inputMode === "scores") return machine.scoreInput(scores.value);
  return machine.typedInput(bytesOf(inputs.symbols.content), inputs.countsFromOne);
}

export const reader = computed(() => machineOf(inputs.readerId));

export const input = owning("input", () => {
  if (inputs.isInnerPart && inputs.inputMode === "scores")
    throw new StageError({ stage: "part", code: "mismatch", message: "A part reads no scores." });
  return inputFor(reader.value);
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
  const [ready, machine] = [input.value, decoded.value];
  return workOnMachine(machine, "Decoding", (_, progress) =>
    machine.decode(ready, settingsOf(inputs), progress),
  );
});

export const summary = cached("decode", () => run.value.summary());

/** It does not depend on the beam, so a move of θ does not repeat it. */
const unprunedStatus = cached("decode", () => {
  const [ready, machine] = [input.value, decoded.value];
  return workOnMachine(machine, "Finding the cause, without pruning", (_, progress) =>
    machine.unprunedStatus(ready, progress),
  );
});

export const cause = cached("decode", () => {
  const made = run.value;
  return (made.causeNeedsPass ? made.causeGiven(unprunedStatus.value) : made.cause()) ?? null;
});

/** The words of this utterance's transcript, if it has one. */
export const said = computed(() =>
  ofScores(() => {
    const words = inputs.transcripts && transcripts.value.of(utterance.value);
    return words ? decoded.value.inOwnCase(words) : undefined;
  }),
);

export const currentFrame = computed(() => Math.min(inputs.frame, summary.value.numFrames));

export const centres = computed(() => Float64Array.from(inputs.centres));
