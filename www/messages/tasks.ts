// One-off jobs that the page asks of the engine. Each sees the workspace as it was when asked.
import type {
  FilePlan,
  Measured,
  NewScores,
  Recipe,
  Redrawn,
  Role,
  Site,
  Stroke,
  SweepPlan,
} from "../../js/wasm/tropiscope.js";
import type { Reading, ScoreReading, Source } from "./workspace";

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

export interface OpenedFile {
  name: string;
  blob: Blob;
  /** The user's choice, if they have made one. */
  role?: Role;
}

export interface FileSet {
  files: OpenedFile[];
  /** For text that is not Unicode; Windows-1252 if not given. */
  encoding?: string;
  /** Whether scores that come without a model may go to the one that is open. */
  newScores: NewScores;
}

/** The work that is open, which new files may be meant for. A plan counts its sources after them. */
export interface OpenWork {
  sources: [Source, Role][];
  recipe: Recipe;
}

export interface Findings extends FilePlan {
  /** For each file: its text in UTF-8, if the encoding changed it. */
  recoded: (Uint8Array | undefined)[];
}

export interface Tasks {
  planFiles(request: FileSet & { open: OpenWork }): Findings;
  /** Why these cannot be read, if they cannot. */
  readingFault(reading: Reading): string | undefined;
  scoresFault(scores: ScoreReading): string | undefined;
  textOf(bytes: Uint8Array): string;
  findState(query: string): number | undefined;
  /** The text of the model or the typed matrix, with one weight rewritten. */
  changeWeight(change: { target: "model" | "matrix"; site: Site; weight: number }): string;
  /** The model's text after one stroke on its drawing. */
  redraw(stroke: Stroke): Redrawn;
  writeExport(request: { kind: ExportKind; places: Places }): string | Uint8Array;
  /** `arcs` is about how many the graphs of all its curves have. */
  planSweep(nothing: null): { plan: SweepPlan; arcs: number };
  measureUtterance(request: { plan: SweepPlan; place: number }): Measured;
  /** With its tables, so that every label keeps its number. */
  modelAsText(nothing: null): { text: string; inputSymbols: string; outputSymbols: string };
}
