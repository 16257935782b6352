// The files that the worker writes, from the machine and the run as they stand.
import type { ExportKind, Places } from "../messages/tasks";
import { run } from "./decoding";
import { shown } from "./machines";
import { doing } from "./stage";
import { sceneIndex, walkthrough } from "./walkthroughs";

/** Graphviz's points, spread a little because TikZ sets its labels larger. */
const CM_PER_POINT = 1 / 34;

const WRITERS: Record<ExportKind, (places: Places) => string | Uint8Array> = {
  text: () => shown.value.toText(),
  inputSymbols: () => shown.value.symbolTable(false),
  outputSymbols: () => shown.value.symbolTable(true),
  binary: () => shown.value.toBinary(),
  dot: () => shown.value.toDot(),
  tikz(places) {
    const ids = shown.value.stateIds();
    const own = places.filter(([id]) => ids.includes(id));
    const flat = own.flatMap(([id, x, y]) => [id, x * CM_PER_POINT, -y * CM_PER_POINT]);
    if (own.length < ids.length) flat.length = 0;
    return shown.value.toTikz(Float64Array.from(flat));
  },
  latex: () => shown.value.toLatex(),
  sceneLatex: () => walkthrough.value.toLatex(sceneIndex.value),
  metrics: () => run.value.metricsCsv(),
};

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
