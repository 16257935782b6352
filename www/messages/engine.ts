// What passes between the page and the engine's worker.
import type { Cycle, GraphView, Total } from "../../js/wasm/tropiscope.js";
import type { Fact } from "./facts";
import type { CellId, Results } from "./results";
import type { Tasks } from "./tasks";
import type { Construction, Workspace } from "./workspace";

/** Crosses in place of a large Uint8Array: posting that would copy it, but a Blob is shared. */
export interface Parcel {
  id: string;
  blob: Blob;
}

/** How much fits on the screen, what is pointed at, and how hard to work. None of it is saved. */
export interface Viewport {
  /** Frames side by side in the trellis. */
  span: number;
  rows: number;
  probe: CellId | null;
  /** Raised to ask for one more slice of a long job. */
  slicesAsked: number;
  /** The work allowed for a landscape, in arcs followed. */
  budget: number;
  /** What a lesson wants to know. */
  facts: Fact[];
  /** Whether the table of steps is to measure machines that take long. */
  measuresLarge: boolean;
  showsWords: boolean;
  /** Whether Transform may show an operation that is not applied. A lesson may be asking about it. */
  mayPreview: boolean;
}

/** The ids of a topology T, of a lexicon L for it, and of the composition that joins them. */
export interface Recogniser {
  topologyId: string;
  lexiconId: string;
  graphId: string;
}

export interface TableRow {
  id: string;
  /** Whether the chain's end is made from it by way of first operands. */
  readsInput: boolean;
  /** If it can stand in for the second operand of a composition, the first. */
  frontId: string | null;
}

/** What a step-through works on. */
export interface Subject {
  stepId: string | null;
  operands: string[];
}

/** The machines and steps that the one on show is made from, by id. */
export interface Ancestry {
  /** The machine at the head of its chain. */
  modelId: string;
  /** The chain short of the ε-removal and the pushing that it may end in, and their settings. */
  baseId: string;
  trim: boolean;
  total: Total;
  /** The chain short of that pushing. */
  unpushedId: string;
  /** That pushing, whether it is on or off. */
  pushStepId: string | null;
  isPushed: boolean;
  /** The earliest with the same weighted strings. The input is made for it, so pushing keeps a sample. */
  readerId: string;
  /** Whether a state's id means the same here and in the model. */
  keepsModelsStates: boolean;
  /** What Transform holds it against, unless it is a derivation. */
  beforeId: string;
  /** Whether it is a step that makes new states or labels. */
  isDerivation: boolean;
  /** The last step that is made from it, or else itself, and that one's `readerId`. */
  endId: string;
  endReaderId: string;
  recogniser: Recogniser | null;
  /** Whether it lies behind that recogniser's topology. */
  isInnerPart: boolean;
  /** All that the end is made from. */
  tableRows: TableRow[];
  subjects: Record<Construction, Subject>;
}

export type Inputs = Workspace & Ancestry & Viewport;

export type Stage =
  | "model"
  | "symbol table"
  | "input"
  | "part"
  | "transform"
  | "decode"
  | "matrix"
  | "algebra"
  | "tune"
  | "view";

export interface Problem {
  stage: Stage;
  code: string;
  message: string;
  line?: number;
  cycle?: Cycle;
  /** Two that keep a machine from being determinized. */
  cycles?: [Cycle, Cycle];
  /** The id of the machine or step at fault. */
  source?: string;
  /** The machine that the cycles are in. */
  graph?: GraphView;
}

export interface Evaluation {
  /** Only what differs from the last evaluation. */
  changed: Partial<Results>;
  /** The results that could not be renewed, and so are out of date. */
  failed: (keyof Results)[];
  problems: Problem[];
}

/** `patch` has the inputs that have changed since the last request. */
export type Request =
  | { type: "start"; core: WebAssembly.Module }
  | { type: "evaluate"; patch: Partial<Inputs> }
  | { type: "task"; patch: Partial<Inputs>; id: number; name: keyof Tasks; argument: unknown };

export interface Progress {
  doing: string;
  share?: number;
}

export type Crash = { kind: "memory" } | { kind: "unloaded" } | { kind: "fault"; detail: string };

export type Reply =
  | { type: "evaluated"; evaluation: Evaluation }
  | { type: "progress"; progress: Progress }
  | { type: "done"; id: number; value?: unknown; error?: string }
  | { type: "crashed"; crash: Crash };
