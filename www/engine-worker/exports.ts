// The files that the worker writes, from the machine and the run as they stand.
import { typed, type Workspace } from "../page/workspace/workspace";
import { model, run, transformed } from "./decoding";
import { doing } from "./stage";
import { stepIndex, walkthrough } from "./walkthroughs";

/** Graphviz's points, spread a little because TikZ sets its labels larger. */
const CM_PER_POINT = 1 / 34;

type Places = (readonly [id: number, x: number, y: number])[];

const WRITERS = {
  text: () => transformed.value.toText(),
  inputSymbols: () => transformed.value.symbolTable(false),
  outputSymbols: () => transformed.value.symbolTable(true),
  binary: () => transformed.value.toBinary(),
  dot: () => transformed.value.toDot(),
  tikz(places: Places) {
    const isComplete = transformed.value
      .stateIds()
      .every((id) => places.some(([placed]) => placed === id));
    const flat = isComplete
      ? places.flatMap(([id, x, y]) => [id, x * CM_PER_POINT, -y * CM_PER_POINT])
      : [];
    return transformed.value.toTikz(Float64Array.from(flat));
  },
  latex: () => transformed.value.toLatex(),
  stepLatex: () => walkthrough.value.toLatex(stepIndex.value),
  metrics: () => run.value.metricsCsv(),
};

export type ExportKind = keyof typeof WRITERS;

export function writeExport({
  kind,
  places,
}: {
  kind: ExportKind;
  places: Places;
}): string | Uint8Array {
  doing("Writing the file");
  return WRITERS[kind](places);
}

/** With its tables, so that every label keeps its number. */
export function modelAsText(_: null): Partial<Workspace> {
  const [inputSymbols, outputSymbols] = [false, true].map((side) =>
    typed(model.value.symbolTable(side)),
  );
  return {
    model: typed(model.value.toText()),
    inputSymbols,
    outputSymbols,
    acceptor: null,
    machineIndex: null,
  };
}
