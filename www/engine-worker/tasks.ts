// Implements the tasks: the one-off calls from the page, which messages/tasks.ts describes. The
// user applies a chain of operations, called steps, to a machine called the model. The shown
// machine is the one that the user has selected: the model, or the result of any step.
import { setMatrixWeight, textOf } from "../../js/wasm/tropiscope.js";
import type { Tasks } from "../messages/tasks";
import { bytesOf } from "./chunked-files";
import { writeExport } from "./exports";
import { planFiles } from "./files";
import { inputs } from "./inputs";
import { machineSpecOf, model, shownMachine } from "./machines";
import { withDrawingEdit, withModelWeight } from "./readers";
import { measureUtterance, planSweep } from "./sweep";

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
  modelAsText: () => ({
    text: model.value.toText(),
    inputSymbols: model.value.symbolTable(/* output */ false),
    outputSymbols: model.value.symbolTable(/* output */ true),
  }),
};
