// Tasks are one-off calls from the page to the engine (the worker that runs the Rust core). Each
// task sees the workspace as it was when the call was made. The shown machine is the machine or
// step that the user has selected, and the model is the machine that its chain of steps starts
// from. A source is an opened file, or else text that the user typed.
import type {
  DrawingEdit,
  EditOutcome,
  ErrorCauses,
  FilePlan,
  ModelOptions,
  NewScores,
  Role,
  SetMap,
  SweepPlan,
  SweepWork,
  UtteranceResult,
  WeightLocation,
  WordVerdict,
} from "../../js/wasm/tropiscope.js";
import type { Source } from "./workspace";

/** The kinds of file that the engine can write for the Export dialog. */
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

/** The id and centre of each state in the graph as it is drawn, in points. */
export type DrawnPositions = (readonly [id: number, x: number, y: number])[];

/** A file that the user has picked or dropped. */
export interface OpenedFile {
  name: string;
  blob: Blob;
  /** What the user says the file is. If this is absent, the core works it out. */
  role?: Role;
}

/** Files that are opened together. */
export interface FileSet {
  files: OpenedFile[];
  /** The encoding of text that is not Unicode. The default is Windows-1252. */
  encoding?: string;
  /** Whether scores that come without a model may be decoded with the model that is open. */
  newScores: NewScores;
}

/**
 * The sources of the current workspace, which newly opened files may be meant to go with. In a
 * `FilePlan`, the new files are numbered first, and these sources follow them.
 */
export interface CurrentSources {
  sources: [Source, Role][];
  transcripts: Source | null;
  /** The settings with which the current model is read. */
  options: ModelOptions;
  /** Whether the open work has a language model that is applied during the search. */
  isOnTheFly: boolean;
}

/** The core's decision on which file is which, with any text that had to be converted. */
export interface FilePlanResult extends FilePlan {
  /** For each file, its text in UTF-8, or undefined if it needed no conversion. */
  recoded: (Uint8Array | undefined)[];
}

/** The signature of each task, by name. */
export interface Tasks {
  /**
   * Works out the role of each file, such as model, symbol table or scores. `open` is the work that
   * is already on the page.
   */
  planFiles(request: FileSet & { open: CurrentSources }): FilePlanResult;
  /** Returns a file's bytes as text. */
  decodeText(bytes: Uint8Array): string;
  /** Returns the id of the shown machine's state that matches the query, if any does. */
  findState(query: string): number | undefined;
  /** Returns the text of the model or of the user's matrix, with the weight at `weightLocation` replaced. */
  changeWeight(change: {
    target: "model" | "matrix";
    weightLocation: WeightLocation;
    weight: number;
  }): string;
  /** Applies one edit to the model's drawing. Returns the new text and any state or arc it adds. */
  editDrawing(edit: DrawingEdit): EditOutcome;
  /** Returns the content of an exported file. */
  writeExport(request: { kind: ExportKind; positions: DrawnPositions }): string | Uint8Array;
  /**
   * Returns the settings for decoding a test set at a range of the beam θ, max-active κ or the
   * acoustic scale.
   */
  planSweep(noArgument: null): SweepWork;
  /** Decodes the utterance with the given index at each value that `planSweep` has chosen. */
  measureUtterance(request: { plan: SweepPlan; utteranceIndex: number }): UtteranceResult;
  /** Searches the test set for its scale and word penalty. */
  mapTestSet(noArgument: null): SetMap;
  /** Decodes the test set with the workspace's beam, and counts its errors by their causes. */
  explainTestSet(noArgument: null): ErrorCauses;
  /** Explains the pair with this index in the alignment of the run with its transcript. */
  explainWord(index: number): WordVerdict;
  /** Returns the run's word lattice as text, and the best output as an input for it. */
  wordLatticeAsText(noArgument: null): { text: string; best: string };
  /** Returns the model as text, with symbol tables so that every label keeps its number. */
  modelAsText(noArgument: null): { text: string; inputSymbols: string; outputSymbols: string };
}
