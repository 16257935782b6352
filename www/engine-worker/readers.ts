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

export function readTable(source: Source): WasmSymbols {
  return within("symbol table", () => WasmSymbols.read(bytesOf(source.content)));
}

function readingOptions({ inputSymbols, outputSymbols, acceptor, index }: Reading) {
  const [inputs, outputs] = [inputSymbols, outputSymbols].map((table) => table && readTable(table));
  return [inputs, outputs, { acceptor: acceptor ?? undefined, index: index ?? undefined }] as const;
}

export function readModel(reading: Reading): WasmModel {
  doing("Reading the model");
  const bytes = bytesOf(reading.source.content);
  if (reading.kind === "words") return WasmModel.readWords(bytes);
  if (reading.kind === "alphabet") return WasmModel.readAlphabet(bytes, reading.blank === "last");
  return WasmModel.read(bytes, ...readingOptions(reading));
}

export function withModelWeight(reading: Reading, site: Site, weight: number): string {
  return setModelWeight(String(reading.source.content), site, weight, ...readingOptions(reading));
}

export function readScores({ scores, scoreKind, scale, utterance }: ScoreReading): WasmScores {
  doing("Reading the scores");
  const settings = { kind: scoreKind, scale, utterance: utterance ?? undefined };
  return WasmScores.read(bytesOf(scores.content), settings);
}
