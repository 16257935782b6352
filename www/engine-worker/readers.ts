// From the workspace's sources to the core's objects.
import { borrowing } from "../../js/handle.js";
import {
  type Redrawn,
  redraw,
  type ScoreSettings,
  type Site,
  type Stroke,
  setModelWeight,
  WasmFiles,
  WasmModel,
  type WasmScoreSet,
  WasmSymbols,
} from "../../js/wasm/tropiscope.js";
import type { Reading, ScoreReading, Source } from "../messages/workspace";
import { doing, within } from "./stage";
import { bytesOf, filesOrRefusal } from "./stored";

function readTable({ content }: Source, id?: string): WasmSymbols {
  return within("symbol table", () => WasmSymbols.read(bytesOf(content)), id);
}

function readingOptions(reading: Reading, id?: string) {
  const [inputs, outputs] = [reading.inputSymbols, reading.outputSymbols].map((table) =>
    table && reading.kind === "machine" ? readTable(table, id) : undefined,
  );
  return [inputs, outputs, reading] as const;
}

/** `id` is that of the machine, for a fault to name. */
export function readModel(reading: Reading, id?: string): WasmModel {
  doing("Reading the model");
  const read = () => {
    const { source, transitionModel, phones, kind } = reading;
    const made = WasmModel.make(bytesOf(source.content), ...readingOptions(reading, id));
    if (!transitionModel || kind !== "machine") return made;
    return borrowing(made, (graph) =>
      graph.withTransitionModel(bytesOf(transitionModel.content), phones && readTable(phones, id)),
    );
  };
  return within("model", read, id);
}

export function withModelWeight(reading: Reading, site: Site, weight: number): string {
  return setModelWeight(String(reading.source.content), site, weight, ...readingOptions(reading));
}

export function withStroke(reading: Reading, stroke: Stroke): Redrawn {
  return redraw(String(reading.source.content), stroke, ...readingOptions(reading));
}

export function readScoreSet({ scores, lengths }: ScoreReading): WasmScoreSet {
  doing("Reading the scores");
  return borrowing(new WasmFiles(), (set) => {
    for (const { name, size, read } of filesOrRefusal(scores)) set.addStored(name, size, read);
    return set.asScores(lengths && Float64Array.from(lengths));
  });
}

export function scoreSettings({ scoreKind, scale, transposed }: ScoreReading): ScoreSettings {
  return { kind: scoreKind, scale, transposed };
}
