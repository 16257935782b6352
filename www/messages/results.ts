// What the engine sends to the panels.
import type {
  Cause,
  ClosureView,
  Comparison,
  CtcTokens,
  Curve,
  Diagnosis,
  FrameView,
  GraphView,
  HindsightTally,
  OverviewView,
  PlaneView,
  Probed,
  RunSummary,
  SceneView,
  ScheduleView,
  SeriesView,
  SpectrumView,
  Standing,
  TrellisView,
} from "../../js/wasm/tropiscope.js";
import type { FactValue } from "./facts";

/** A matrix of the scene on show, and a row and column in it. */
export type CellId = [entry: number, row: number, column: number];

/** Long work comes a slice at a time. */
export interface Job {
  isAtRest: boolean;
}

export interface Results {
  /** The machine that the one on show is made from. */
  model: {
    numStates: number;
    numArcs: number;
    isHmm: boolean;
    hasNumberedObservations: boolean;
    warnings: string[];
    alphabet: string[];
  };
  /** If it is made from a CTC alphabet. */
  ctc: CtcTokens | null;
  /** Its graph. */
  original: GraphView;
  scores: {
    numFrames: number;
    numColumns: number;
    utterances: string[];
    warnings: string[];
  } | null;
  truth: string[] | null;

  summary: RunSummary;
  cause: Cause | null;
  graph: GraphView;
  frame: FrameView;
  trellis: TrellisView;
  overview: OverviewView;
  series: SeriesView;
  comparison: Comparison;

  diagnosis: Diagnosis | null;
  schedule: ScheduleView;
  tally: HindsightTally | null;
  landscape: Job & { curves: Curve[] };
  standings: Job & { runs: Standing[]; fixed: (Standing & { theta: number })[]; inputs: number };

  scene: SceneView;
  sceneGraphs: GraphView[];
  probed: (Probed & { cell: CellId | null }) | null;
  closure: ClosureView | null;
  spectrum: SpectrumView;
  plane: PlaneView;

  /** By their text. */
  facts: Record<string, FactValue>;
}
