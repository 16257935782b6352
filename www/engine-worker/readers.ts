// From the workspace's sources to the core's objects.
import { toBytes } from "../../js/input.js";
import {
  type Site,
  setModelWeight,
  WasmModel,
  WasmScores,
  WasmSymbols,
} from "../../js/wasm/tropiscope.js";
import type { Parcel } from "../messages/engine";
import type { Reading, ScoreReading, Source } from "../messages/workspace";
import { doing, within } from "./stage";

/** Only a worker has this. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export function bytesOf(content: Source["content"] | Parcel): Uint8Array {
  if (typeof content === "string" || content instanceof Uint8Array) return toBytes(content);
  return new Uint8Array(new FileReaderSync().readAsArrayBuffer(content.blob));
}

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
  return within(
    "model",
    () => WasmModel.make(bytesOf(reading.source.content), ...readingOptions(reading, id)),
    id,
  );
}

export function withModelWeight(reading: Reading, site: Site, weight: number): string {
  return setModelWeight(String(reading.source.content), site, weight, ...readingOptions(reading));
}

export function readScores(reading: ScoreReading): WasmScores {
  doing("Reading the scores");
  const { scores, scoreKind, scale, utterance, transposed, lengths } = reading;
  const settings = {
    kind: scoreKind,
    scale,
    utterance: utterance ?? undefined,
    transposed,
    lengths: lengths ?? undefined,
  };
  return WasmScores.read(bytesOf(scores.content), settings);
}
