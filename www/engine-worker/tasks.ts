// Implements the tasks: the one-off calls from the page, which messages/tasks.ts describes. The
// user applies a chain of operations, called steps, to a machine called the model. The shown
// machine is the one that the user has selected: the model, or the result of any step.

import { useAndFree } from "../../js/handle.js";
import { setMatrixWeight, textOf } from "../../js/wasm/tropiscope.js";
import type { Tasks } from "../messages/tasks";
import { bytesOf } from "./chunked-files";
import { run, summary, transcriptWords } from "./decoding";
import { writeExport } from "./exports";
import { planFiles } from "./files";
import { inputs } from "./inputs";
import { machineSpecOf, model, recogniserParts, shownMachine } from "./machines";
import { withDrawingEdit, withModelWeight } from "./readers";
import { explainTestSet, mapTestSet, measureUtterance, planSweep } from "./sweep";

export const tasks: Tasks = {
  planFiles,
  decodeText: (bytes) => textOf(bytesOf(bytes)),
  findState: (query) => shownMachine.value.findState(query),
  changeWeight: ({ target, weightLocation, weight }) =>
    target === "matrix"
      ? setMatrixWeight(String(inputs.matrix.content), weightLocation, weight)
      : withModelWeight(machineSpecOf(inputs.modelId), weightLocation, weight),
  editDrawing: (edit) => withDrawingEdit(machineSpecOf(inputs.modelId), edit),
  writeExport,
  planSweep,
  measureUtterance,
  mapTestSet,
  explainTestSet,
  explainWord: (index) =>
    run.value.wordVerdict(transcriptWords.value ?? [], inputs.scoring, index, ...recogniserParts()),
  wordLatticeAsText: () => ({
    text: useAndFree(run.value.wordLattice(inputs.latticeDelta), (lattice) => lattice.toText()),
    best: summary.value.output.join(" "),
  }),
  modelAsText: () => ({
    text: model.value.toText(),
    inputSymbols: model.value.symbolTable(/* output */ false),
    outputSymbols: model.value.symbolTable(/* output */ true),
  }),
};
