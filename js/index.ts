// The public API of the `tropiscope` package, which docs/api.md describes. Everything that this
// file exports must stay compatible between releases.
import type { ConfigurationSummary } from "./wasm/tropiscope.js";

export type { Data, HmmTables } from "./arguments.js";
export { init } from "./core.js";
export type { Input, Sample, Utterance } from "./decodable.js";
export type { ErrorCode, TropiscopeError } from "./errors.js";
export { Fst, type ReadOptions, type Run } from "./fst.js";
export type { OperationOptions } from "./generated/catalogue.js";
export {
  inHalfspace,
  inHull,
  intersect,
  stableIntersection,
  tropicalCurve,
  tropicalLine,
  tropicalRoots,
} from "./geometry.js";
export { Hmm } from "./hmm.js";
export { delta, eigenvalues, gamma, type Matrix, maxPlus, minPlus, power } from "./matrix.js";
export { type FileToOpen, type Opened, type OpenOptions, open } from "./open.js";
export type { DecodeOptions } from "./run.js";
export { type ScoreOptions, Scores } from "./scores.js";
export { tune } from "./tune.js";
export type { TuneOptions } from "./tune-options.js";
export type {
  Alternative,
  Cause,
  ConfigurationSummary,
  ControllerOptions,
  Cycle,
  Decoded,
  Diagnosis,
  Eigenvalue,
  Fate,
  Frame,
  Halfspace,
  Intersection,
  MatrixStep,
  Origin,
  Role,
  Root,
  Sampling,
  ScoreKind,
  StablePoint,
  Status,
  StepMatrix,
  ThetaLandscape,
  TimedWord,
  Total,
  Transcription,
  TropicalCurve,
  TuneRow,
  Tuning,
  WeightMap,
  WeightMapOptions,
  WeightTuning,
} from "./wasm/tropiscope.js";

/** @deprecated Use `ConfigurationSummary`. */
export type Standing = ConfigurationSummary;
