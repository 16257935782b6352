// Writes the files that the Export dialog offers, from the shown machine, its decode or the
// current walkthrough.
import type { ExportKind, Places, Tasks } from "../messages/tasks";
import { run } from "./decoding";
import { shown } from "./machines";
import { doing } from "./stage";
import { sceneIndex, walkthrough } from "./walkthroughs";

/**
 * The scale from the screen's layout to TikZ's centimetres, chosen to leave space for TikZ's larger
 * labels.
 */
const CM_PER_POINT = 1 / 34;

const WRITERS: Record<ExportKind, (places: Places) => string | Uint8Array> = {
  text: () => shown.value.toText(),
  inputSymbols: () => shown.value.symbolTable(false),
  outputSymbols: () => shown.value.symbolTable(true),
  binary: () => shown.value.toBinary(),
  dot: () => shown.value.toDot(),
  tikz(places) {
    const ids = shown.value.stateIds();
    const placed = places.filter(([id]) => ids.includes(id));
    // The screen's layout is used only if it places every state.
    if (placed.length < ids.length) return shown.value.toTikz(new Float64Array());
    // TikZ's y axis points up.
    const placements = placed.flatMap(([id, x, y]) => [id, x * CM_PER_POINT, -y * CM_PER_POINT]);
    return shown.value.toTikz(Float64Array.from(placements));
  },
  latex: () => shown.value.toLatex(),
  sceneLatex: () => walkthrough.value.toLatex(sceneIndex.value),
  metrics: () => run.value.metricsCsv(),
};

/** Returns the content of an export of the given kind. */
export function writeExport({
  kind,
  places,
}: Parameters<Tasks["writeExport"]>[0]): string | Uint8Array {
  doing("Writing the file");
  return WRITERS[kind](places);
}
