// From the workspace's sources to the core's objects.
import { toBytes } from "../../js/input.js";
import { WasmModel, WasmScores, WasmSymbols } from "../../js/wasm/tropiscope.js";
import type { Source, Workspace } from "../state/workspace";
import { doing, within } from "./stage";

export function readTable(source: Source): WasmSymbols {
  return within("symbol table", () => WasmSymbols.read(toBytes(source.content)));
}

export function readModel(from: Workspace): WasmModel {
  doing("Reading the model");
  const [inputs, outputs] = [from.inputSymbols, from.outputSymbols].map(
    (table) => table && readTable(table),
  );
  const dialect = { acceptor: from.acceptor ?? undefined, index: from.machineIndex ?? undefined };
  return WasmModel.read(toBytes(from.model.content), inputs, outputs, dialect);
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
