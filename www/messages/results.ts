// The results that the engine (the worker that runs the Rust core) sends to the page's panels.
//
// The shown machine is the machine or step that the user has selected, and the model is the machine
// that its chain of steps starts from. The run is the result of decoding the input with the
// workspace's pruning. It is compared with the reference decode, which is unpruned, or has a very
// wide beam if that would take too long. θ is the beam and κ is max-active. A walkthrough shows an
// algorithm one scene at a time.
import type {
  Alternative,
  Cause,
  CellDetails,
  ClosureView,
  ConfigurationSummary,
  ConstructionScene,
  CtcTokens,
  Derivation,
  Diagnosis,
  Emissions,
  FrameView,
  GraphView,
  HindsightCounts,
  LandscapeCurve,
  ModelError,
  OutputPart,
  OverviewView,
  PathSum,
  PlaneView,
  PosteriorMarks,
  RunSummary,
  SafeBeam,
  SceneView,
  ScheduleView,
  SeriesView,
  SpectrumView,
  TimedWord,
  TotalView,
  TransformComparison,
  TrellisView,
  WeightMapView,
  WeightRanges,
  WordPair,
  WordSpan,
} from "../../js/wasm/tropiscope.js";
import type { FactValue } from "./facts";

/** A cell in a walkthrough's current scene: the id of its matrix, its row and its column. */
export type CellId = [matrixId: number, row: number, column: number];

/** The result so far of a long computation, which advances by one time slice for each request. */
export interface SlicedResult {
  /** Whether a further slice would add nothing. */
  isFinished: boolean;
}

/**
 * A machine's safe beam (the θ from which pruning always keeps the best path) and decoding work on
 * the input, or the reason why these are unknown:
 *
 * "other input" means that the machine reads a different alphabet. "waiting" means that a later
 * slice will measure it. "large" means that it is measured only if the user asks.
 */
export type StepMeasurement =
  (SafeBeam & { numStates: number }) | { failure: string } | "other input" | "waiting" | "large";

/** A row of the step table, for one machine or step. */
export interface StepRow {
  id: string;
  /** The machine's size, or null if the machine could not be built. */
  size: { numStates: number; numArcs: number } | null;
  measurement: StepMeasurement;
}

/** Every result, by name. Only the results that the current view needs are kept up to date. */
export interface Results {
  /** A summary of the model. An HMM's observations are either numbered or named. */
  model: {
    numStates: number;
    numArcs: number;
    isHmm: boolean;
    hasNumberedObservations: boolean;
    warnings: string[];
  };
  /** The first few input symbols of the shown machine. */
  alphabet: string[];
  /** The warnings from the steps and their other operands, without those from the model. */
  stepWarnings: string[];
  /** The model's output units (tokens) if it is made from a CTC vocabulary, and otherwise null. */
  ctc: CtcTokens | null;
  /** The languages of the CTC vocabulary's file, if it has several. */
  languages: string[];
  /** A drawing of the model. */
  modelGraph: GraphView;
  /** A summary of the selected utterance's scores, or null if the input is not scores. */
  scores: {
    /** A warning for each file of the set, or end of an archive, that is too damaged to list. */
    leftOut: string[];
    numFrames: number;
    numColumns: number;
    warnings: string[];
  } | null;
  /** The names of the utterances in the scores. */
  utterances: string[];
  /**
   * The hypothesis aligned with the transcript, or null if there are no transcripts. `pairs` is
   * null if the selected utterance has no transcript. `unitName` is "word" or "character".
   */
  transcript: { pairs: WordPair[] | null; unitName: string; warnings: string[] } | null;
  /** The word errors that even the reference decode makes, or null if none are known. */
  modelError: ModelError | null;
  /** The output of the path that a sampled input was generated from, or null for other input. */
  sampledOutput: string[] | null;
  /**
   * For an utterance without a transcript, the run's output aligned with another output. "truth" is
   * the output of the sampled path, and "best" is that of a best path that was pruned.
   */
  outputComparison: { what: "truth" | "best"; parts: OutputPart[] } | null;

  /** The run's status, cost and output. */
  summary: RunSummary;
  /** Why the run did not end in a final state, or null if it did. */
  cause: Cause | null;
  /** A drawing of the shown machine, or of a part of it if it is large. */
  graph: GraphView;
  /** The emission costs of the drawn states if they belong to an HMM, and otherwise null. */
  emissions: Emissions | null;
  /** The states and costs of the current frame. */
  frame: FrameView;
  /** The trellis around the current frame. */
  trellis: TrellisView;
  /** The numbers of survivors over the whole input. */
  overview: OverviewView;
  /** The pruning metrics, such as entropy, of the frames around the current one. */
  series: SeriesView;
  /** The words and phones of the run's best path, with their frames. */
  words: { words: WordSpan[]; phones: WordSpan[] };
  /**
   * The machine before and after its steps. If `preview` is set, the workspace applies no step, and
   * `after` is what the named operation would produce.
   */
  comparison: TransformComparison & { preview?: "push" | "removeEpsilons" };
  /** The step with this `id`, drawn beside its operands. If it fails, only they are drawn. */
  derivation: Partial<Derivation> & { id: string; operands: GraphView[]; failure?: string };
  /** The size and decoding work of each machine and step in the chain. */
  stepTable: SlicedResult & { rows: StepRow[] };

  /** The total of all the run's paths. The warnings say whether its lattice was narrowed. */
  total: TotalView & { warnings: string[] };
  /** The words of the best path, with their frames and their confidences. */
  timedWords: TimedWord[];
  /** The cheapest paths that have different outputs. */
  alternatives: { list: Alternative[]; warnings: string[] };
  /** The posteriors in the trellis's frames, and the path of the chosen alternative. */
  posteriorMarks: PosteriorMarks;
  /** A drawing of the word lattice, which is narrowed until it can be read. */
  wordLattice: { graph: GraphView; warnings: string[] };
  /** The utterance's weight map, with the ranges that were asked for before any narrowing. */
  weightMap: { asked: WeightRanges; view: WeightMapView };

  /** The run compared with the reference decode, or null if that would take too long. */
  diagnosis: (Diagnosis & { lostStateName?: string }) | null;
  /** The θ of each frame around the current one, which may vary from frame to frame. */
  schedule: ScheduleView;
  /**
   * Counts of the survivors that do and do not lie on a path whose total cost is within δ of the
   * best, which is known only in hindsight, after the last frame. It is null if the workspace sets
   * no δ.
   */
  hindsightTally: HindsightCounts | null;
  /**
   * The decode's cost and work at each θ or κ, with a curve each for the unpushed and the pushed
   * machine.
   */
  landscape: SlicedResult & { curves: LandscapeCurve[] };
  /**
   * Statistics of several pruning configurations over the same inputs. `runs` has the current
   * configuration and then those that the user has pinned (kept for comparison). `fixed` has a
   * range of constant beams as a baseline, and `inputs` is the number of inputs.
   */
  configurationResults: SlicedResult & {
    runs: ConfigurationSummary[];
    fixed: (ConfigurationSummary & { theta: number })[];
    inputs: number;
  };

  /** The current scene of a walkthrough that shows an algorithm as matrix equations. */
  scene: SceneView;
  /** The drawings that accompany that walkthrough. */
  sceneGraphs: GraphView[];
  /** The arithmetic behind the matrix cell that the user points at, or null for none. */
  cellExplanation: (CellDetails & { cell: CellId | null }) | null;
  /** The ε-closure of the selected state, or null if no state is selected. */
  closure: ClosureView | null;
  /**
   * The current scene of a walkthrough of composition, determinization or minimization. `last` is
   * the index of the last scene.
   */
  constructionScene: ConstructionScene & { last: number };
  /** The drawings of that operation's operands and result. */
  constructionGraphs: GraphView[];
  /** The matrix's tropical eigenvalues. */
  spectrum: SpectrumView;
  /**
   * For a machine with exactly three states, the cost vectors of recent frames. Only the
   * differences between the three costs matter, so each vector is drawn as a point in a plane.
   */
  plane: PlaneView;
  /** The soft minimum of all paths' costs at the temperature τ. */
  pathSum: PathSum;

  /** The values that a lesson asked for, keyed by each fact's text. */
  facts: Record<string, FactValue>;
}
