// One-off jobs that the page asks of the engine. Each sees the workspace as it was when asked.
import type { ScoreHints, Site } from "../../js/wasm/tropiscope.js";
import type { Reading, ScoreReading } from "./workspace";

export type ExportKind =
  | "text"
  | "inputSymbols"
  | "outputSymbols"
  | "binary"
  | "dot"
  | "tikz"
  | "latex"
  | "sceneLatex"
  | "metrics";

/** Each state's id and centre in the graph as drawn. */
export type Places = (readonly [id: number, x: number, y: number])[];

/** What an opened file can serve as. */
export type Use =
  | "model"
  | "inputSymbols"
  | "outputSymbols"
  | "bothSymbols"
  | "scores"
  | "symbols"
  | "alphabet"
  | "words"
  | "hmmStart"
  | "hmmTransitions"
  | "hmmEmissions"
  | "nothing";

export interface OpenedFile {
  name: string;
  bytes: Uint8Array;
  /** The user's choice, if they have made one. */
  use?: Use;
}

export interface FileFindings {
  use: Use;
  /** If it is text, and short enough to edit. */
  text?: string;
  scores?: ScoreHints;
  warnings: string[];
}

export interface Findings {
  /** For each file. */
  files: FileFindings[];
  /** The files that are an HMM's tables, as one text. */
  hmmText?: string;
  errors: string[];
}

export interface Tasks {
  inspectFiles(files: OpenedFile[]): Findings;
  /** Why these cannot be read, if they cannot. */
  readingFault(reading: Reading): string | undefined;
  scoresFault(scores: ScoreReading): string | undefined;
  textOf(bytes: Uint8Array): string;
  findState(query: string): number | undefined;
  /** The text of the model or the typed matrix, with one weight rewritten. */
  changeWeight(change: { target: "model" | "matrix"; site: Site; weight: number }): string;
  writeExport(request: { kind: ExportKind; places: Places }): string | Uint8Array;
  /** With its tables, so that every label keeps its number. */
  modelAsText(nothing: null): { text: string; inputSymbols: string; outputSymbols: string };
}
