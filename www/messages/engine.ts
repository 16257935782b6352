// The messages between the page and the engine, which is the worker that runs the Rust core
// (compiled to WebAssembly). The page sends the inputs that have changed, and the engine replies
// with the results that have changed.
//
// A workspace holds machines (FSTs) and a chain of steps, each of which applies one operation to
// machines or to earlier steps. The shown machine is the machine or step that the user has
// selected. A recogniser is a composition T ∘ X of a topology T, such as CTC's, with a machine X
// that is made from a lexicon L, such as L ∘ G. θ is the beam and κ is max-active.
import type { Cycle, GraphView, Total } from "../../js/wasm/tropiscope.js";
import type { Fact } from "./facts";
import type { CellId, Results } from "./results";
import type { Tasks } from "./tasks";
import type { Construction, Workspace } from "./workspace";

/**
 * Replaces a large Uint8Array in a message. Posting a Uint8Array copies its bytes, whereas a Blob
 * is shared between the threads.
 */
export interface SharedBlob {
  /** A random id, by which the engine can tell whether two messages hold the same bytes. */
  id: string;
  blob: Blob;
}

/**
 * The engine's inputs that are not saved: how much fits on the screen, what the pointer is on, and
 * how much work to do.
 */
export interface ViewParameters {
  /** The number of frames that fit side by side in the trellis. */
  trellisFrames: number;
  /** The number of states that fit one above another in the trellis. */
  trellisRows: number;
  /** The matrix cell whose arithmetic is to be explained, or null for none. */
  inspectedCellId: CellId | null;
  /** A counter that the page increments to request one more time slice of a long computation. */
  slicesRequested: number;
  /** The work allowed for the landscape (the decode's cost at each θ or κ), in arcs followed. */
  landscapeBudget: number;
  /** The values that the current page of a lesson quotes or checks. */
  facts: Fact[];
  /** Whether the step table also measures the machines that take a long time to decode. */
  measuresLargeMachines: boolean;
  /** Whether the strip of words and their times is on the screen. */
  showsWords: boolean;
  /**
   * Whether the Transform view may preview an operation that the workspace does not apply. Lessons
   * turn this off, because the preview could give away an answer.
   */
  mayPreview: boolean;
}

/**
 * The ids of a topology T, of a lexicon L made for T, and of the step that composes T with L or
 * with a machine made from L.
 */
export interface RecogniserIds {
  topologyId: string;
  lexiconId: string;
  graphId: string;
}

/** A machine or step to list in the step table, which compares their sizes and decoding work. */
export interface StepTableEntry {
  id: string;
  /**
   * Whether this machine reads the decoder's input itself. It does if the chain's end (see
   * `ChainInfo.endId`) is made from it through first operands only.
   */
  readsInput: boolean;
  /**
   * If this machine is equivalent to the right operand of a composition, the id of the left
   * operand, and otherwise null. Composing the two gives a machine that can decode the input.
   */
  leftOperandId: string | null;
}

/** The machines that a walkthrough of composition, determinization or minimization works on. */
export interface ConstructionInput {
  /** The step that applies the operation, or null if the chain has no such step. */
  stepId: string | null;
  /** The ids of the operands. */
  operands: string[];
}

/**
 * What the page derives from the chain about the shown machine. Each id names a machine or a step.
 * The two switches are the tick boxes that add an ε-removal and a pushing to the end of the chain.
 */
export interface ChainInfo {
  /** The model: the machine that is reached from the shown one by following first operands. */
  modelId: string;
  /** The shown machine as it is before the steps of the two switches. */
  beforeSwitchesId: string;
  /** Whether the ε-removal switch also removes the states that lie on no complete path. */
  trim: boolean;
  /** Where the pushing switch puts the total weight: on the first arcs or in the initial weight. */
  total: Total;
  /** The shown machine as it is before the step of the pushing switch. */
  unpushedId: string;
  /** The step of the pushing switch, whether on or off, or null if the chain has no such step. */
  pushStepId: string | null;
  /** Whether the pushing switch is on. */
  isPushed: boolean;
  /**
   * The earliest machine in the chain that is equivalent to the shown one. The input is prepared
   * for this machine, so that a step such as pushing does not change a sampled input.
   */
  inputMachineId: string;
  /** Whether the states of the shown machine have the same ids as in the model. */
  keepsModelStateIds: boolean;
  /** The machine that the Transform view draws as “Before”, unless `isDerivation` is true. */
  beforeId: string;
  /** Whether the shown machine comes from a step that makes new states or labels. */
  isDerivation: boolean;
  /**
   * The chain's end: the last step that depends on the shown machine, or else the shown machine.
   */
  endId: string;
  /** The earliest machine in the chain that is equivalent to the chain's end. */
  endInputMachineId: string;
  /** The recogniser that the chain's end is made from, or null if there is none. */
  recogniser: RecogniserIds | null;
  /**
   * Whether the shown machine belongs to the right operand of a recogniser's composition, as L and
   * G do in T ∘ (L ∘ G). Such a machine reads tokens or words, and so cannot decode scores.
   */
  isInnerPart: boolean;
  /**
   * The rows of the step table: the chain's end, and every machine and enabled step that it depends
   * on.
   */
  tableRows: StepTableEntry[];
  /** The operands for the walkthrough of each operation that builds new states. */
  constructionInputs: Record<Construction, ConstructionInput>;
}

/** Everything that the engine computes its results from. */
export type Inputs = Workspace & ChainInfo & ViewParameters;

/**
 * The part of the engine's computation that failed, which decides where the page reports the error.
 * "matrix" is the parsing of a matrix that the user typed, and "algebra" covers the walkthroughs as
 * well as the Algebra view. "view" is the preparation of a drawing or table. "part" means that
 * scores were given to an inner part of a recogniser. "lattice" covers whatever needs more paths
 * than the best one.
 */
export type Stage =
  | "model"
  | "symbol table"
  | "input"
  | "part"
  | "transform"
  | "decode"
  | "matrix"
  | "algebra"
  | "lattice"
  | "tune"
  | "view";

/** An error that is caused by the user's machines, input or settings. */
export interface Problem {
  stage: Stage;
  /** The kind of error, such as "mismatch" or "memory-budget". */
  code: string;
  message: string;
  /** The line of the source text that has the error. */
  line?: number;
  /** The cycle that caused the error, such as one of negative weight. */
  cycle?: Cycle;
  /** Two cycles that prove that a machine cannot be determinized. */
  cycles?: [Cycle, Cycle];
  /** The id of the machine or step that caused the error. */
  source?: string;
  /** A drawing of the machine that contains the cycles. */
  graph?: GraphView;
}

/** The outcome of computing all the results that the current view needs. */
export interface Evaluation {
  /** The results that differ from those that were last sent. */
  changed: Partial<Results>;
  /** The results that could not be recomputed, so that the page's copies are out of date. */
  failed: (keyof Results)[];
  problems: Problem[];
}

/**
 * A request for work. `patch` holds the inputs that have changed since the last request. The engine
 * answers each once, in order.
 */
export type WorkRequest =
  | { type: "evaluate"; patch: Partial<Inputs> }
  | { type: "task"; patch: Partial<Inputs>; id: number; name: keyof Tasks; argument: unknown };

/** A message from the page to the engine. `core` is the compiled Rust core. */
export type Request = { type: "start"; core: WebAssembly.Module } | WorkRequest;

/** A report on the engine's current work. */
export interface Progress {
  /** The activity as the user sees it, such as "Decoding". */
  activity: string;
  /** The fraction that is complete, from 0 to 1, if that is known. */
  share?: number;
}

/** Why the worker can no longer be used. */
export type Crash =
  | { kind: "out-of-memory" }
  | { kind: "script-not-loaded" }
  | { kind: "rest-not-loaded" }
  | { kind: "internal-error"; detail: string };

/** A message from the engine to the page. "done" answers the task that has the same `id`. */
export type Reply =
  | { type: "evaluated"; evaluation: Evaluation }
  | { type: "progress"; progress: Progress }
  | { type: "done"; id: number; value?: unknown; error?: string }
  | { type: "crashed"; crash: Crash };

/** The engine's last message, if its work needs a function that the core's starter lacks. */
export interface ReachedStub {
  type: "reached-stub";
}
