// Parses the workspace's sources (files or typed text) into objects of the Rust core: machines,
// symbol tables and scores. It also applies edits to a machine's text, which needs the same
// settings.
import { useAndFree } from "../../js/handle.js";
import {
  applyDrawingEdit,
  type DrawingEdit,
  type EditOutcome,
  type ScoreSettings,
  setModelWeight,
  WasmFiles,
  WasmModel,
  type WasmScoreSet,
  WasmSymbols,
  type WeightLocation,
} from "../../js/wasm/tropiscope.js";
import type { MachineSpec, ScoreSpec, Source } from "../messages/workspace";
import { bytesOf, requireFiles, requireModelFile } from "./chunked-files";
import { inStage, startActivity } from "./stage";

function readSymbolTable({ content }: Source, id?: string): WasmSymbols {
  return inStage("symbol table", () => WasmSymbols.read(bytesOf(content)), id);
}

/**
 * Returns the last three arguments of each core function that reads a machine: the input symbols,
 * the output symbols and the settings. Only an FST or HMM (the kind "machine") uses symbol tables.
 */
function coreArguments(spec: MachineSpec, id?: string) {
  const [inputSymbols, outputSymbols] = [spec.inputSymbols, spec.outputSymbols].map((table) =>
    table && spec.kind === "machine" ? readSymbolTable(table, id) : undefined,
  );
  return [inputSymbols, outputSymbols, spec] as const;
}

/** Reads a machine, which the caller must free. `id` identifies the machine in any error. */
export function readModel(spec: MachineSpec, id?: string): WasmModel {
  startActivity("Reading the model");
  const read = () => {
    const { source, transitionModel, phones, kind } = spec;
    const file = requireModelFile(source, id);
    if (kind === "ngrams")
      return WasmModel.readNGrams(
        file.size,
        file.read,
        startActivity("Reading the language model"),
      );
    const model = WasmModel.fromOptions(file.read(0, file.size), ...coreArguments(spec, id));
    if (!transitionModel || kind !== "machine") return model;
    // A Kaldi graph's input labels are transition ids, which its transition model maps to the
    // columns of the scores.
    return useAndFree(model, (graph) =>
      graph.withTransitionModel(
        bytesOf(transitionModel.content),
        phones && readSymbolTable(phones, id),
      ),
    );
  };
  return inStage("model", read, id);
}

/** Returns the machine's text with the weight at `weightLocation` replaced. */
export function withModelWeight(
  spec: MachineSpec,
  weightLocation: WeightLocation,
  weight: number,
): string {
  return setModelWeight(
    String(spec.source.content),
    weightLocation,
    weight,
    ...coreArguments(spec),
  );
}

/** Returns the machine's text after one edit to its drawing. */
export function withDrawingEdit(spec: MachineSpec, edit: DrawingEdit): EditOutcome {
  return applyDrawingEdit(String(spec.source.content), edit, ...coreArguments(spec));
}

/**
 * Opens the scores of all utterances. `lengths` gives their numbers of frames if they are a padded
 * batch. The caller must free the result.
 */
export function readScoreSet({ scores, lengths }: ScoreSpec): WasmScoreSet {
  startActivity("Reading the scores");
  return useAndFree(new WasmFiles(), (files) => {
    for (const { name, size, read } of requireFiles(scores)) files.addStored(name, size, read);
    return files.asScores(lengths && Float64Array.from(lengths));
  });
}

/** Returns the settings with which the core converts scores to costs. */
export function scoreSettings({
  scoreKind,
  isKindPerFile,
  scale,
  transposed,
}: ScoreSpec): ScoreSettings {
  return { kind: scoreKind, isKindPerFile, scale, transposed };
}
