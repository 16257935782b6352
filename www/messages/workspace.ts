// What the user has chosen. The page holds it and stores it; the engine computes all else from it.
import type { OperationName } from "../../js/generated/catalogue.js";
import type {
  ControllerOptions,
  Halfspace,
  Knob,
  ModelKind,
  Reference,
  Sampling,
  ScoreKind,
  Varied,
  VisibleArea,
} from "../../js/wasm/tropiscope.js";

/** A file or something typed. It is bytes if it is binary or too long to edit. */
export interface Source {
  name: string;
  content: string | Uint8Array;
  /** If it is several files end to end, or too large to keep: each file's name and size. */
  parts?: [name: string, size: number][];
}

/** A source, and how to read a machine from it. */
export interface Reading {
  source: Source;
  /** What `source` holds: a machine or an HMM, or something to build a machine from. */
  kind: ModelKind;
  /** For a CTC alphabet that does not name its blank. */
  blank: "first" | "last";
  /** The token that is the blank. Null lets the spellings decide. */
  blankToken: string | null;
  /** How many columns the scores of a CTC alphabet had. Null takes the alphabet as it is listed. */
  columns: number | null;
  /** Whether it came with scores, which makes input 0 of a k2 graph the blank. */
  readsScores: boolean;
  inputSymbols: Source | null;
  outputSymbols: Source | null;
  /** For a Kaldi graph: the head of its final.mdl, and the table of that model's phones. */
  transitionModel: Source | null;
  phones: Source | null;
  /** Null lets the columns decide. */
  acceptor: boolean | null;
  /** Which of several machines split by `--`. */
  index: number | null;
}

/** Where the user has put a machine's states, in pixels at the usual size. */
export type Positions = [state: number, x: number, y: number][];

export interface Machine extends Reading {
  /** What steps call it. No other machine or step has the same. */
  id: string;
  name: string;
  /** With none, it is laid out for the user. */
  positions: Positions;
}

export type SettingValue = boolean | string | number | [state: number, weight: number][];

/** An operation applied to machines or to earlier steps. */
export interface Step {
  id: string;
  /** If empty, it goes by its operation's title. */
  name: string;
  operation: OperationName;
  operands: string[];
  /** One that is left out takes its default. */
  settings: Partial<Record<string, SettingValue>>;
  /** A step that is off gives its first operand unchanged. */
  enabled: boolean;
}

export type View = "decode" | "transform" | "tune" | "walkthrough" | "algebra";

/** The operations whose new states Step by step builds one at a time. */
export type Construction = "compose" | "determinize" | "minimize";

export interface Pruning {
  /** Null is ∞. */
  theta: number | null;
  kappa: number | null;
  /** Frames with a θ of their own. */
  schedule: [frame: number, theta: number][];
  controller: ControllerOptions | null;
}

/** A way of pruning that is kept for comparison. */
export interface Pin extends Pruning {
  push: boolean;
}

/** A curve of the test-set lab, beside that of the machine on show. */
export interface SetCurve {
  /** The id of a machine or step. Null is the one on show. */
  machine: string | null;
  push: boolean;
  controller: ControllerOptions | null;
}

export interface ScoreReading {
  scores: Source;
  scoreKind: ScoreKind;
  scale: number;
  utterance: string | null;
  /** Whether the scores have a column for each frame. */
  transposed: boolean;
  /** For a padded batch, each utterance's frames. */
  lengths: number[] | null;
}

export interface Workspace extends Pruning, ScoreReading {
  /** The example whose model this has. */
  example: string | null;
  /** At least one. */
  machines: Machine[];
  steps: Step[];
  /** The id of the machine or step that is viewed, decoded and exported. */
  shown: string;

  inputMode: "symbols" | "scores" | "sampled";
  sampling: Required<Sampling>;
  symbols: Source;
  /** Whether an HMM's numbered observations count from 1. Null lets the numbers decide. */
  countsFromOne: boolean | null;
  /** What each output symbol costs on top, when scores are decoded. */
  wordPenalty: number;
  /** What was said in each utterance of the scores. */
  transcripts: Source | null;

  view: View;
  frame: number;
  /** Whether Decode shows the model to be drawn on. */
  drawing: boolean;
  /** Whether Decode writes probabilities in place of costs. */
  probabilities: boolean;
  /** Log-volume and entropy in place of ν and ε. */
  companions: boolean;
  /** The states that the user wants in the box; the cheapest survivors fill the other places. */
  boxStates: number[];
  /** The states whose surroundings are drawn of a large machine. With none, it is the best path. */
  centres: number[];

  lab: "frames" | "landscape" | "compare" | "set";
  /** δ for the hindsight overlay, which null hides. */
  delta: number | null;
  knob: Knob;
  countArcs: boolean;
  pins: Pin[];
  /** How many sampled inputs runs are compared on. */
  trials: number;
  /** What the test-set lab sweeps, and through which values, where those are not the usual ones. */
  varied: Varied;
  triedValues: Partial<Record<Varied, number[]>>;
  /** Null lets the size of the work decide. */
  reference: Reference | null;
  curves: SetCurve[];

  algorithm: "push" | "epsilon" | "viterbi" | Construction;
  /** How far the walkthrough of `algorithm` has come. */
  scene: number;
  /** The state whose ε-closure is on show. */
  closureOf: number | null;

  topic: "tropical" | "powers" | "closures" | "eigen" | "halfspaces" | "plane";
  /** Whether the Algebra view works on `matrix` instead of the machine. */
  useMatrix: boolean;
  matrix: Source;
  power: number;
  eigenvector: number;
  /** How softly the topic “tropical” takes a minimum. */
  tau: number;
  line: { alpha: number; beta: number };
  halfspaces: Halfspace[];
  visibleArea: VisibleArea;
}
