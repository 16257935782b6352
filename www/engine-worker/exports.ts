// Writes the files that the Export dialog offers, from the shown machine (the machine or step that
// the user has selected), from its decode, or from the current scene of a walkthrough of an
// algorithm.
import type { DrawnPositions, ExportKind, Tasks } from "../messages/tasks";
import { run } from "./decoding";
import { shownMachine } from "./machines";
import { startActivity } from "./stage";
import { sceneIndex, walkthrough } from "./walkthroughs";

/**
 * The scale from the screen's layout to TikZ's centimetres, chosen to leave space for TikZ's larger
 * labels.
 */
const CM_PER_POINT = 1 / 34;

const WRITERS: Record<ExportKind, (positions: DrawnPositions) => string | Uint8Array> = {
  text: () => shownMachine.value.toText(),
  inputSymbols: () => shownMachine.value.symbolTable(/* output */ false),
  outputSymbols: () => shownMachine.value.symbolTable(/* output */ true),
  binary: () => shownMachine.value.toBinary(),
  dot: () => shownMachine.value.toDot(),
  tikz(positions) {
    const ids = shownMachine.value.stateIds();
    const placed = positions.filter(([id]) => ids.includes(id));
    // The screen's layout is used only if it places every state. With no positions, the core places
    // them.
    if (placed.length < ids.length) return shownMachine.value.toTikz(new Float64Array());
    // TikZ's y axis points up.
    const placements = placed.flatMap(([id, x, y]) => [id, x * CM_PER_POINT, -y * CM_PER_POINT]);
    return shownMachine.value.toTikz(Float64Array.from(placements));
  },
  latex: () => shownMachine.value.toLatex(),
  sceneLatex: () => walkthrough.value.toLatex(sceneIndex.value),
  metrics: () => run.value.metricsCsv(),
};

/** Returns the content of an export of the given kind. */
export function writeExport({
  kind,
  positions,
}: Parameters<Tasks["writeExport"]>[0]): string | Uint8Array {
  startActivity("Writing the file");
  return WRITERS[kind](positions);
}
