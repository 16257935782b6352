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
  blank: "first",
  blankToken: null,
  columns: null,
  readsScores: false,
  inputSymbols: null,
  outputSymbols: null,
  transitionModel: null,
  phones: null,
  acceptor: null,
  index: null,
  positions: [],
};

const INF = Number.POSITIVE_INFINITY;

export const DEFAULT_WORKSPACE: Workspace = {
  example: null,
  machines: [DEFAULT_MACHINE],
  steps: [],
  shown: DEFAULT_MACHINE.id,
  inputMode: "symbols",
  symbols: { name: "", content: "" },
  scores: { name: "", content: "" },
  scoreKind: "cost",
  scale: 1,
  utterance: null,
  transposed: false,
  lengths: null,
  countsFromOne: null,
  wordPenalty: 0,
  transcripts: null,
  theta: null,
  kappa: null,
  view: "decode",
  frame: 1,
  drawing: false,
  probabilities: false,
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
  varied: "theta",
  triedValues: {},
  reference: null,
  curves: [],
  algorithm: "push",
  scene: 0,
  closureOf: null,
  topic: "powers",
  useMatrix: false,
  matrix: { name: "", content: "4 1 ∞\n2 5 3\n1 ∞ 6\n" },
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
};
