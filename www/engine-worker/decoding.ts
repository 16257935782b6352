// Prepares the input and decodes it with the shown machine (the machine or step that the user has
// selected). A stage is a cached signal whose errors carry a label such as "decode" (see stage.ts).
// `inputs` holds everything that the page has sent, whereas `input` is what the decoder reads.
import { computed } from "@preact/signals-core";
import type { BeamSettings, WasmInput, WasmModel } from "../../js/wasm/tropiscope.js";
import type { PruningSettings } from "../messages/workspace";
import { bytesOf } from "./chunked-files";
import { inputs } from "./inputs";
import { machineOf, machineToDecode } from "./machines";
import { scores, transcripts, tryWithScores, utterance } from "./scores";
import { cachedStage, StageError, wasmStage, workOnMachine } from "./stage";

/** Returns the workspace's input as costs for the machine's input labels. The caller frees it. */
export function inputFor(machine: WasmModel): WasmInput {
  if (inputs.inputMode === "sampled") return machine.sample(inputs.sampling);
  if (inputs.inputMode === "scores") return machine.scoreInput(scores.value);
  return machine.parseSymbolInput(bytesOf(inputs.symbols.content), inputs.countsFromOne);
}

/**
 * The earliest machine in the chain that is equivalent to the shown one. The input is prepared for
 * it, so that a step such as pushing does not change a sampled input.
 */
export const inputMachine = computed(() => machineOf(inputs.inputMachineId));

/**
 * The decoder's input. An inner part of a recogniser, such as L or G in T ∘ (L ∘ G), reads tokens
 * or words, and so cannot read scores.
 */
export const input = wasmStage("input", () => {
  if (inputs.isInnerPart && inputs.inputMode === "scores")
    throw new StageError({ stage: "part", code: "mismatch", message: "A part reads no scores." });
  return inputFor(inputMachine.value);
});

/** Converts the workspace's pruning settings to the form that the Rust core takes. */
export function beamSettingsOf({
  theta,
  kappa,
  schedule,
  controller,
}: PruningSettings): BeamSettings {
  return {
    // Without a θ, the core would choose one for a large language model.
    theta: theta ?? Number.POSITIVE_INFINITY,
    kappa: kappa ?? undefined,
    overrides: schedule,
    controller: controller ?? undefined,
  };
}

/** The result of the pruned decode, with the survivors of every frame. */
export const run = wasmStage("decode", () => {
  const preparedInput = input.value;
  const machine = machineToDecode.value;
  return workOnMachine(machine, "Decoding", (_, progress) =>
    machine.decode(preparedInput, beamSettingsOf(inputs), progress),
  );
});

export const summary = cachedStage("decode", () => run.value.summary());

/**
 * How a decode without pruning ends. This is a separate stage so that a change of the beam does not
 * repeat it.
 */
const unprunedStatus = cachedStage("decode", () => {
  const preparedInput = input.value;
  const machine = machineToDecode.value;
  return workOnMachine(machine, "Finding the cause, without pruning", (_, progress) =>
    machine.unprunedStatus(preparedInput, progress),
  );
});

/**
 * Why the decode reached no final state, or null if it reached one. The cause is "pruning" if an
 * unpruned decode would get further, and otherwise "model".
 */
export const cause = cachedStage("decode", () => {
  // The unpruned decode is run only if the pruned one does not settle the question.
  if (run.value.causeNeedsUnprunedDecode)
    return run.value.causeWithUnprunedStatus(unprunedStatus.value) ?? null;
  return run.value.cause() ?? null;
});

/** The words of the selected utterance's transcript, or undefined if there is no transcript. */
export const transcriptWords = computed(() =>
  tryWithScores(() => (inputs.transcripts ? transcripts.value.of(utterance.value) : undefined)),
);

/** The frame that the panels display, limited to the frames that were decoded. */
export const currentFrame = computed(() => Math.min(inputs.frame, summary.value.numFrames));

/** The ids of the states around which a large machine is drawn. */
export const centres = computed(() => Float64Array.from(inputs.centres));
