// The workspace: everything that the user has chosen. The page holds and stores it, and the engine
// (the worker that runs the Rust core) computes all results from it.
//
// The field names and string values below appear in saved work, links and lessons, so they cannot
// be changed without a migration. θ is the beam and κ is max-active.
import type { OperationName } from "../../js/generated/catalogue.js";
import type {
  BeamParameter,
  ControllerOptions,
  Convention,
  Halfspace,
  ModelKind,
  ReferenceKind,
  Sampling,
  ScoreKind,
  Scoring,
  SetMap,
  SweepParameter,
  VisibleArea,
  WeightRanges,
} from "../../js/wasm/tropiscope.js";

/** The content of a file, or text that the user typed. */
export interface Source {
  /** The file's name, or "" for typed text. */
  name: string;
  /** Text, or bytes if the content is binary or too long to edit. */
  content: string | Uint8Array;
  /**
   * Each file's name and size in bytes, if the source is several files concatenated or is too large
   * to store.
   */
  parts?: [name: string, size: number][];
}

/** A source, and the settings for reading a machine from it. */
export interface MachineSpec {
  source: Source;
  /** What `source` holds: an FST or HMM, or something to build an FST from, such as a lexicon. */
  kind: ModelKind;
  /** Where the blank goes in a CTC vocabulary (the kind "alphabet") that does not list it. */
  blank: "first" | "last";
  /** The token that is the CTC blank, or null to recognise it by its usual spellings. */
  blankToken: string | null;
  /** The language to take from a vocabulary that has several, or null for the one that fits. */
  language: string | null;
  /**
   * The number of columns in the scores that go with a CTC vocabulary, or null to use the
   * vocabulary exactly as it is listed.
   */
  columns: number | null;
  /**
   * Whether the machine was opened with scores. If so, input label 0 of a k2 graph is the CTC
   * blank, and not ε.
   */
  readsScores: boolean;
  inputSymbols: Source | null;
  outputSymbols: Source | null;
  /** For a Kaldi graph, the transition model at the start of final.mdl. */
  transitionModel: Source | null;
  /** For a Kaldi graph, the symbol table of the transition model's phones. */
  phones: Source | null;
  /** Whether each arc has one label, or null to decide from the text's number of columns. */
  acceptor: boolean | null;
  /** Which machine to read, from 0, if the text holds several that are separated by `--`. */
  index: number | null;
}

/** Where the user has placed a machine's states, in pixels at 100% zoom. */
export type Positions = [state: number, x: number, y: number][];

/** A machine that is read from a source, as opposed to one that a step computes. */
export interface Machine extends MachineSpec {
  /** The id by which steps refer to the machine. It is unique among all machines and steps. */
  id: string;
  name: string;
  /** The user's layout. If this is empty, the machine is laid out automatically. */
  positions: Positions;
}

/** The value of one of an operation's settings. */
export type SettingValue = boolean | string | number | [state: number, weight: number][];

/** An operation applied to machines or to earlier steps. The steps together form the chain. */
export interface Step {
  id: string;
  /** The user's name for the step. If this is empty, the operation's title is shown. */
  name: string;
  operation: OperationName;
  /** The ids of the machines or earlier steps that the operation is applied to. */
  operands: string[];
  /** The operation's settings by name. A setting that is absent takes its default. */
  settings: Partial<Record<string, SettingValue>>;
  /** Whether the operation is applied. A disabled step yields its first operand unchanged. */
  enabled: boolean;
}

/** The page's tabs. "walkthrough" is titled “Step by step”. */
export type View = "decode" | "transform" | "tune" | "walkthrough" | "algebra" | "geometry";

export type AlgebraTopic = "tropical" | "powers" | "closures" | "eigen";

/**
 * The sections of the Geometry view. "box" shows the generators of a frame's pruning polytope, and
 * "plane" the cost vectors of a three-state machine.
 */
export type GeometryTopic =
  "polynomial" | "intersection" | "amoeba" | "hull" | "halfspaces" | "polytrope" | "box" | "plane";

/** A point of the plane. */
export type Point = [x: number, y: number];

type Triple<T> = [T, T, T];

/** The operations whose walkthrough builds the result one state at a time. */
export type Construction = "compose" | "determinize" | "minimize";

/** The decoder's pruning settings. */
export interface PruningSettings {
  /** The beam θ. Null means ∞. */
  theta: number | null;
  /** The maximum number of survivors in a frame, κ. Null means ∞. */
  kappa: number | null;
  /** Overrides of θ for single frames. */
  schedule: [frame: number, theta: number][];
  /** A rule that adapts θ from frame to frame, or null for a fixed beam. */
  controller: ControllerOptions | null;
}

/** Pruning settings that the user has pinned, which means kept for comparison with others. */
export interface PinnedConfiguration extends PruningSettings {
  /** Whether the machine's weights are pushed before decoding. */
  push: boolean;
}

/**
 * An extra configuration to sweep over the test set. Its curve of errors against work is plotted
 * beside that of the shown machine.
 */
export interface TestSetCurve {
  /** The id of a machine or step, or null for the shown machine. */
  machine: string | null;
  /** Whether the machine's weights are pushed before decoding. */
  push: boolean;
  controller: ControllerOptions | null;
}

/** The results of searching a test set for its scale, its word penalty and its beam. */
export interface SavedSetMap {
  /** A hash of the model and the set. The results are shown only while it is that of the workspace. */
  fingerprint: string;
  map: SetMap;
  /** The recommended beam with its rule, or null until the sweep of θ has ended. A null θ means none. */
  beam: { theta: number | null; kappa: number | null; rule: string } | null;
}

/** A source of acoustic scores, and the settings for reading them. */
export interface ScoreSpec {
  scores: Source;
  scoreKind: ScoreKind;
  /** Whether the kind is detected for each file of scores. `scoreKind` is then the default. */
  isKindPerFile: boolean;
  /** The acoustic scale, by which each score's cost is multiplied. */
  scale: number;
  /** The name of the selected utterance, or null for the first. */
  utterance: string | null;
  /** Whether each frame is a column of the matrix instead of a row. */
  transposed: boolean;
  /** The number of frames in each utterance of a padded batch, or null if there is no padding. */
  lengths: number[] | null;
}

export interface Workspace extends PruningSettings, ScoreSpec {
  /** The id of the built-in example that the machines come from, or null if there is none. */
  example: string | null;
  /** The machines that the steps start from. There is at least one. */
  machines: Machine[];
  steps: Step[];
  /** The id of the shown machine: the machine or step that is viewed, decoded and exported. */
  shown: string;

  /** Which of `symbols`, `scores` and `sampling` provides the decoder's input. */
  inputMode: "symbols" | "scores" | "sampled";
  /** The settings for generating an input from a random path through the machine. */
  sampling: Required<Sampling>;
  /** A string of input symbols. */
  symbols: Source;
  /** Whether an HMM's observations are numbered from 1, or null to decide from the numbers. */
  countsFromOne: boolean | null;
  /** The cost that is added for each output symbol when scores are decoded. */
  wordPenalty: number;
  /** The reference transcript of each utterance in the scores. */
  transcripts: Source | null;
  /** What counts as an error against a transcript. */
  scoring: Scoring;

  view: View;
  /** The frame that the panels display. Frame 0 is before any input is read. */
  frame: number;
  /** Whether the Decode view shows the editor in which the model is drawn by hand. */
  drawing: boolean;
  /** Whether the Decode view displays probabilities in place of costs. */
  probabilities: boolean;
  /**
   * Whether the metrics panel plots log-volume and entropy in place of ν and ε, which are Theodosis
   * and Maragos's normalised forms of a frame's volume and entropy.
   */
  companions: boolean;
  /**
   * The states that the user chose as axes of the pruning polytope: the box whose sides run from
   * each survivor's cost to the pruning threshold. The cheapest survivors take the remaining axes.
   */
  boxStates: number[];
  /**
   * The states around which a large machine is drawn. If this is empty, it is drawn around the best
   * path.
   */
  centres: number[];
  /** Whether the Decode view shows all the paths of the run, and not only the best one. */
  allPaths: boolean;
  /** The number of different outputs that are listed. */
  numAlternatives: number;
  /** The index of the listed output whose path the trellis draws, or null for none. */
  alternative: number | null;
  /** The width δ of the word lattice. */
  latticeDelta: number;

  /**
   * The section of the Tune view: the beam in each frame, the result at every θ or κ, the
   * comparison of pinned configurations, the sweep over a test set, or the weight map of the utterance
   * or of the set.
   */
  lab: "frames" | "landscape" | "compare" | "set" | "weights" | "set-weights";
  /** The trellis marks the states on paths within this cost δ of the best. Null hides the marks. */
  delta: number | null;
  /** The parameter on the x axis of the landscape, which plots the result against θ or κ. */
  knob: BeamParameter;
  /** Whether the landscape measures work in arcs followed instead of survivors. */
  countArcs: boolean;
  /** The configurations that are compared with the current one. */
  pins: PinnedConfiguration[];
  /** The number of sampled inputs on which the configurations are compared. */
  trials: number;
  /** The parameter that is swept over the test set. */
  varied: SweepParameter;
  /** The values to sweep for each parameter, where the user has replaced the defaults. */
  triedValues: Partial<Record<SweepParameter, number[]>>;
  /** The decode that search errors are counted against, or null to choose by the amount of work. */
  reference: ReferenceKind | null;
  /** The configurations that are swept over the test set besides the shown machine. */
  curves: TestSetCurve[];
  /** The ranges of the utterance's weight map, or null for ranges around the scale and the penalty. */
  mapRanges: WeightRanges | null;
  /** The latest results for the test set's weight map, or null if there are none. */
  setMap: SavedSetMap | null;
  /** The last finished sweep of the test set, with a hash of all that it depends on, or null. */
  savedSweep: { fingerprint: string; measurements: string } | null;

  /** The algorithm that the “Step by step” view walks through. */
  algorithm: "push" | "epsilon" | "viterbi" | "forward" | Construction;
  /** The index of the walkthrough's current scene. */
  scene: number;
  /** The state whose ε-closure is displayed, or null for none. */
  closureOf: number | null;

  /** The section of the Algebra view or of the Geometry view. */
  topic: AlgebraTopic | GeometryTopic;
  /** Whether the topics about a matrix work on `matrix` instead of the shown machine. */
  useMatrix: boolean;
  /** A min-plus matrix that the user typed. */
  matrix: Source;
  /** The exponent k of the matrix power Aᵏ. */
  power: number;
  /** The index of the eigenvector that is displayed. */
  eigenvector: number;
  /** The temperature τ of the soft minimum and of the amoeba. At 0 it is the true minimum. */
  tau: number;
  /** The graph of y = min(α + x, β), which the paper calls a tropical line. */
  line: { alpha: number; beta: number };
  /**
   * The tropical halfspaces whose intersection is drawn. Each is the set of points where min(a₁ +
   * x₁, a₂ + x₂, a₃) ≥ min(b₁ + x₁, b₂ + x₂, b₃).
   */
  halfspaces: Halfspace[];
  /** The part of the plane in which the halfspaces are drawn. */
  visibleArea: VisibleArea;

  /** The text of a tropical polynomial in x, or in x and y. */
  polynomial: string;
  /** The texts of the two polynomials whose curves are intersected. */
  curvePair: [string, string];
  /** Whether `polynomial` is read with min or with max, if its text says neither. */
  convention: Convention;
  /** The same choice for `curvePair`. */
  pairConvention: Convention;
  /** The selected part of the polynomial's curve, as the indices of the terms that tie there. */
  curvePart: number[];
  /** The part of the plane that the topic's main figure shows, or null to fit its contents. */
  planeArea: VisibleArea | null;
  /** The angles from which the graph of the polynomial is seen, in radians. */
  surfaceAngles: { yaw: number; pitch: number };
  /** The point that is tested against the amoeba. */
  amoebaPoint: Point;
  /** The points whose tropical hull is drawn. */
  hullPoints: Point[];
  /** The point that is tested against that hull. */
  testPoint: Point;
  /** The arc weights of the three-state machine whose polytrope is drawn, with ∞ for no arc. */
  polytropeWeights: Triple<Triple<number>>;
  /** The potentials of that machine's states 1 and 2. State 0 has the potential 0. */
  potentials: Point;
  /** The test point in a frame's box, as the fraction of the way from b to η along each axis. */
  boxPoint: Point;
}
