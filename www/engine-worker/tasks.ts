import { borrowing } from "../../js/handle.js";
import { setMatrixWeight, textOf } from "../../js/wasm/tropiscope.js";
import type { Tasks } from "../messages/tasks";
import { writeExport } from "./exports";
import { faultOf, planFiles } from "./files";
import { inputs } from "./inputs";
import { model, readingOf, shown } from "./machines";
import { readModel, readScoreSet, scoreSettings, withModelWeight, withStroke } from "./readers";
import { bytesOf } from "./stored";
import { measureUtterance, planSweep } from "./sweep";

export const tasks: Tasks = {
  planFiles,
  readingFault: (reading) => faultOf(() => readModel(reading)),
  scoresFault: (scores) =>
    faultOf(() => borrowing(readScoreSet(scores), (set) => set.scores(0, scoreSettings(scores)))),
  textOf: (bytes) => textOf(bytesOf(bytes)),
  findState: (query) => shown.value.findState(query),
  changeWeight: ({ target, site, weight }) =>
    target === "matrix"
      ? setMatrixWeight(String(inputs.matrix.content), site, weight)
      : withModelWeight(readingOf(inputs.modelId), site, weight),
  redraw: (stroke) => withStroke(readingOf(inputs.modelId), stroke),
  writeExport,
  planSweep,
  measureUtterance,
  modelAsText: () => ({
    text: model.value.toText(),
    inputSymbols: model.value.symbolTable(false),
    outputSymbols: model.value.symbolTable(true),
  }),
};
