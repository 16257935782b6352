import type {
  ControllerOptions,
  Halfspace,
  Knob,
  Sampling,
  ScoreKind,
  Total,
  VisibleArea,
} from "../../../js/wasm/tropiscope.js";

/** A file or something typed. It is bytes if it is binary or too long to edit. */
export interface Source {
  name: string;
  content: string | Uint8Array;
}

export const VIEWS = ["decode", "transform", "tune", "steps", "algebra"] as const;
export type View = (typeof VIEWS)[number];

/** One way of pruning: the current one, or one pinned for comparison. */
export interface Pruning {
  /** Null is ∞. */
  theta: number | null;
  kappa: number | null;
  /** Frames with a θ of their own. */
  schedule: [frame: number, theta: number][];
  controller: ControllerOptions | null;
  push: boolean;
}

/** Everything that the user has chosen. All else on the page is computed from it. */
export interface Workspace extends Pruning {
  /** The example that this began as. */
  example: string | null;
  model: Source;
  /** What `model` holds: a machine or an HMM, or something to build a machine from. */
  modelKind: "machine" | "alphabet" | "words";
  /** For a CTC alphabet that does not name its blank. */
  blank: "first" | "last";
  inputSymbols: Source | null;
  outputSymbols: Source | null;
  /** Null lets the columns decide. */
  acceptor: boolean | null;
  machineIndex: number | null;

  inputMode: "symbols" | "scores" | "sampled";
  sampling: Required<Sampling>;
  symbols: Source;
  scores: Source;
  scoreKind: ScoreKind;
  scale: number;
  utterance: string | null;

  removeEpsilons: boolean;
  trim: boolean;
  total: Total;

  view: View;
  frame: number;
  /** Log-volume and entropy in place of ν and ε. */
  companions: boolean;
  /** The states that the user wants in the box; the cheapest survivors fill the other places. */
  boxStates: number[];
  /** The states whose surroundings are drawn of a large machine. With none, it is the best path. */
  centres: number[];

  lab: "frames" | "landscape" | "compare";
  /** δ for the hindsight overlay, which null hides. */
  delta: number | null;
  knob: Knob;
  countArcs: boolean;
  pins: Pruning[];
  /** How many sampled inputs runs are compared on. */
  trials: number;

  algorithm: "push" | "epsilon" | "viterbi";
  step: number;
  /** The state whose ε-closure is on show. */
  closureOf: number | null;

  topic: "powers" | "closures" | "eigen" | "halfspaces" | "plane";
  /** Whether the Algebra view works on `matrix` instead of the machine. */
  useMatrix: boolean;
  matrix: Source;
  power: number;
  eigenvector: number;
  line: { alpha: number; beta: number };
  halfspaces: Halfspace[];
  outlook: VisibleArea;
}

const INF = Number.POSITIVE_INFINITY;

export const BLANK: Workspace = {
  example: null,
  model: { name: "", content: "" },
  modelKind: "machine",
  blank: "first",
  inputSymbols: null,
  outputSymbols: null,
  acceptor: null,
  machineIndex: null,
  inputMode: "symbols",
  symbols: { name: "", content: "" },
  scores: { name: "", content: "" },
  scoreKind: "cost",
  scale: 1,
  utterance: null,
  removeEpsilons: false,
  trim: true,
  push: false,
  total: "arcs",
  theta: null,
  kappa: null,
  view: "decode",
  frame: 1,
  companions: false,
  boxStates: [],
  centres: [],
  sampling: { seed: 1, length: 60, noise: 0.4, burst: false },
  schedule: [],
  controller: null,
  lab: "frames",
  delta: null,
  knob: "theta",
  countArcs: false,
  pins: [],
  trials: 30,
  algorithm: "push",
  step: 0,
  closureOf: null,
  topic: "powers",
  useMatrix: false,
  matrix: { name: "", content: "4 1 ∞\n2 5 3\n1 ∞ 6\n" },
  power: 2,
  eigenvector: 0,
  line: { alpha: 1, beta: 2 },
  halfspaces: [
    { a: [2, 2, INF], b: [INF, INF, 0] },
    { a: [INF, 0, 2], b: [-1, INF, INF] },
    { a: [0, INF, 2], b: [INF, -1, INF] },
  ],
  outlook: { centre: [0.5, 0.5], reach: 4.5 },
};

export function typed(content: string): Source {
  return { name: "", content };
}

export function pruningOf({ theta, kappa, schedule, controller, push }: Pruning): Pruning {
  return { theta, kappa, schedule, controller, push };
}
