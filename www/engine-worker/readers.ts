// From the workspace's sources to the core's objects.
import { toBytes } from "../../js/input.js";
import {
  type Site,
  setMatrixWeight,
  setModelWeight,
  WasmModel,
  WasmScores,
  WasmSymbols,
} from "../../js/wasm/tropiscope.js";
import type { Source, Workspace } from "../page/workspace/workspace";
import { doing, within } from "./stage";

export function readTable(source: Source): WasmSymbols {
  return within("symbol table", () => WasmSymbols.read(toBytes(source.content)));
}

function readingOptions(from: Workspace) {
  const [inputs, outputs] = [from.inputSymbols, from.outputSymbols].map(
    (table) => table && readTable(table),
  );
  const dialect = { acceptor: from.acceptor ?? undefined, index: from.machineIndex ?? undefined };
  return [inputs, outputs, dialect] as const;
}

export function readModel(from: Workspace): WasmModel {
  doing("Reading the model");
  if (from.modelKind === "words") return WasmModel.readWords(toBytes(from.model.content));
  if (from.modelKind === "alphabet")
    return WasmModel.readAlphabet(toBytes(from.model.content), from.blank === "last");
  return WasmModel.read(toBytes(from.model.content), ...readingOptions(from));
}

export interface WeightChange {
  from: Workspace;
  source: "model" | "matrix";
  site: Site;
  weight: number;
}

/** The source's text with one weight rewritten. */
export function changeWeight({ from, source, site, weight }: WeightChange): string {
  const text = String(from[source].content);
  return source === "matrix"
    ? setMatrixWeight(text, site, weight)
    : setModelWeight(text, site, weight, ...readingOptions(from));
}

export function readScores(from: Workspace): WasmScores {
  doing("Reading the scores");
  const settings = {
    kind: from.scoreKind,
    scale: from.scale,
    utterance: from.utterance ?? undefined,
  };
  return WasmScores.read(toBytes(from.scores.content), settings);
}
