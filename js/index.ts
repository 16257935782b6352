export { init } from "./core.js";
export type { ErrorCode, TropiscopeError } from "./errors.js";
export { Fst, type ReadOptions } from "./fst.js";
export { Hmm } from "./hmm.js";
export type { Data } from "./input.js";
export { delta, gamma, type Matrix, maxPlus, minPlus } from "./matrix.js";
export type { DecodeOptions, Run } from "./run.js";
export { type ScoreOptions, Scores } from "./scores.js";
export type { Cause, Cycle, Fate, Frame, ScoreKind, Status, Total } from "./wasm/tropiscope.js";
