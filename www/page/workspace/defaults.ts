// The default value of every field of a workspace and of a machine; messages/workspace.ts describes
// the fields. Stored work takes these values for any field that it lacks, so they must never
// change.
import type { Machine, Source, View, Workspace } from "../../messages/workspace";

/** The page's tabs, in order. */
export const VIEWS = [
  "decode",
  "transform",
  "tune",
  "walkthrough",
  "algebra",
  "geometry",
] as const satisfies View[];

/** Returns a source for text that does not come from a file, which the empty name indicates. */
export function textSource(content: string): Source {
  return { name: "", content };
}

export const DEFAULT_MACHINE: Machine = {
  id: "model",
  name: "Model",
  source: textSource(""),
  kind: "machine",
  // These three apply to a CTC vocabulary: where an unlisted blank goes, which listed token is the
  // blank, and how many columns the scores have.
  blank: "first",
  blankToken: null,
  columns: null,
  language: null,
  readsScores: false,
  inputSymbols: null,
  outputSymbols: null,
  transitionModel: null,
  phones: null,
  acceptor: null,
  // A text may hold several machines, and this chooses one.
  index: null,
  positions: [],
};

const INF = Number.POSITIVE_INFINITY;

export const DEFAULT_WORKSPACE: Workspace = {
  example: null,
  machines: [DEFAULT_MACHINE],
  steps: [],
  shown: DEFAULT_MACHINE.id,

  // These give the decoder's input. `symbols` is a string of input symbols, not a symbol table.
  inputMode: "symbols",
  symbols: textSource(""),
  scores: textSource(""),
  scoreKind: "cost",
  isKindPerFile: false,
  scale: 1,
  utterance: null,
  transposed: false,
  lengths: null,
  // An HMM's observations may be numbered from 0 or from 1, and null decides from the numbers.
  countsFromOne: null,
  wordPenalty: 0,
  transcripts: null,
  scoring: { unit: "auto", dropPunctuation: false, noiseWords: [] },

  // The beam θ and max-active κ are null for no limit.
  theta: null,
  kappa: null,

  view: "decode",
  frame: 1,
  drawing: false,
  probabilities: false,
  // If true, the metrics panel plots log-volume and entropy in place of the paper's ν and ε.
  companions: false,
  // The user can choose the states on the polytope's axes, and those around which a large graph is
  // drawn.
  boxStates: [],
  centres: [],
  // With all the paths, the Decode view lists alternatives and draws a word lattice.
  allPaths: false,
  numAlternatives: 5,
  alternative: null,
  latticeDelta: 8,
  // A sampled input is a random path seen through noise. A burst doubles the noise in the middle.
  sampling: { seed: 1, length: 60, noise: 0.4, burst: false },
  // A schedule sets θ in single frames, and a controller adapts θ from frame to frame.
  schedule: [],
  controller: null,

  // The Tune view has several sections, called labs. In "frames", the trellis can mark the states on
  // paths within `delta` of the best.
  lab: "frames",
  delta: null,
  // The "landscape" lab plots one utterance's result against the parameter `knob`.
  knob: "theta",
  countArcs: false,
  // The "compare" lab decodes `trials` sampled inputs with each set of pruning settings in `pins`.
  pins: [],
  trials: 30,
  // The "set" lab decodes a test set at each of the `triedValues` of the parameter `varied`.
  // `reference` says which decode counts as exact, and `curves` lists further configurations.
  varied: "theta",
  triedValues: {},
  reference: null,
  curves: [],
  // The "weights" lab draws the weight map of one utterance, and "set-weights" that of the test set.
  mapRanges: null,
  // These two hold results, which take long to find again.
  setMap: null,
  savedSweep: null,

  // These belong to the “Step by step” view.
  algorithm: "push",
  scene: 0,
  closureOf: null,

  // The rest belong to the Algebra view and the Geometry view.
  topic: "powers",
  useMatrix: false,
  matrix: textSource("4 1 ∞\n2 5 3\n1 ∞ 6\n"),
  power: 2,
  eigenvector: 0,
  tau: 1,
  line: { alpha: 1, beta: 2 },
  // Each halfspace is min(a₁ + x₁, a₂ + x₂, a₃) ≥ min(b₁ + x₁, b₂ + x₂, b₃), so ∞ omits a term.
  halfspaces: [
    { a: [2, 2, INF], b: [INF, INF, 0] },
    { a: [INF, 0, 2], b: [-1, INF, INF] },
    { a: [0, INF, 2], b: [INF, -1, INF] },
  ],
  visibleArea: { centre: [0.5, 0.5], reach: 4.5 },
  polynomial: "min(1 + 2x, x + y, 1 + 2y, x, y, 1)",
  curvePair: ["min(2 + 2x, x + y, 2 + 2y, x, y, 2)", "min(x - 4, y - 1, 0)"],
  convention: "min",
  pairConvention: "min",
  curvePart: [],
  planeArea: null,
  surfaceAngles: { yaw: -0.5, pitch: 0.6 },
  amoebaPoint: [0.5, 0.5],
  hullPoints: [
    [-3, 1],
    [1, 4],
    [4, 0],
    [0, -3],
  ],
  testPoint: [0, -0.5],
  polytropeWeights: [
    [0, 4, 3],
    [1, 0, 3],
    [2, 3, 0],
  ],
  potentials: [0, 0],
  boxPoint: [0.3, 0.6],
};
