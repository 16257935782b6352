// What the engine sends to the panels.
import type {
  Cause,
  ClosureView,
  Comparison,
  ConstructionScene,
  CtcTokens,
  Curve,
  Derivation,
  Diagnosis,
  Emissions,
  FrameView,
  GraphView,
  HindsightTally,
  ModelError,
  OutputPart,
  OverviewView,
  PathSum,
  PlaneView,
  Probed,
  RunSummary,
  SafeBeam,
  SceneView,
  ScheduleView,
  SeriesView,
  SpectrumView,
  Standing,
  TrellisView,
  WordPair,
  WordSpan,
} from "../../js/wasm/tropiscope.js";
import type { FactValue } from "./facts";

/** A matrix of the scene on show, and a row and column in it. */
export type CellId = [entry: number, row: number, column: number];

/** Long work comes a slice at a time. */
export interface Job {
  isAtRest: boolean;
}

/** How a machine does on the input, or why that is not known. */
export type Measure =
  (SafeBeam & { numStates: number }) | { failure: string } | "other input" | "waiting" | "large";

export interface StepRow {
  id: string;
  size: { numStates: number; numArcs: number } | null;
  measure: Measure;
}

export interface Results {
  /** The machine that the one on show is made from. */
  model: {
    numStates: number;
    numArcs: number;
    isHmm: boolean;
    hasNumberedObservations: boolean;
    warnings: string[];
  };
  /** The first few things that the machine on show reads. */
  alphabet: string[];
  /** What the steps, and the other machines that they use, have guessed or left out. */
  stepWarnings: string[];
  /** If it is made from a CTC alphabet. */
  ctc: CtcTokens | null;
  /** Its graph. */
  original: GraphView;
  scores: {
    numFrames: number;
    numColumns: number;
    warnings: string[];
  } | null;
  /** The names of those in the scores. */
  utterances: string[];
  /** The result against what was said, if this utterance has a transcript. */
  transcript: { pairs: WordPair[] | null; warnings: string[] } | null;
  modelError: ModelError | null;
  truth: string[] | null;
  /** Without a transcript: the result beside a simulated truth, or else beside a best path that it lost. */
  against: { what: "truth" | "best"; parts: OutputPart[] } | null;

  summary: RunSummary;
  cause: Cause | null;
  graph: GraphView;
  /** If its states are an HMM's. */
  emissions: Emissions | null;
  frame: FrameView;
  trellis: TrellisView;
  overview: OverviewView;
  series: SeriesView;
  words: { words: WordSpan[]; phones: WordSpan[] };
  /** With `preview`, After is what that operation would make: the workspace does not apply it. */
  comparison: Comparison & { preview?: "push" | "removeEpsilons" };
  /** Of the step with this id. If it fails, only its operands are drawn. */
  derivation: Partial<Derivation> & { id: string; operands: GraphView[]; failure?: string };
  stepTable: Job & { rows: StepRow[] };

  diagnosis: Diagnosis | null;
  schedule: ScheduleView;
  tally: HindsightTally | null;
  landscape: Job & { curves: Curve[] };
  standings: Job & { runs: Standing[]; fixed: (Standing & { theta: number })[]; inputs: number };

  scene: SceneView;
  sceneGraphs: GraphView[];
  probed: (Probed & { cell: CellId | null }) | null;
  closure: ClosureView | null;
  constructionScene: ConstructionScene & { last: number };
  constructionGraphs: GraphView[];
  spectrum: SpectrumView;
  plane: PlaneView;
  pathSum: PathSum;

  /** By their text. */
  facts: Record<string, FactValue>;
}
