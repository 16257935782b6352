// The one type of error that the package throws, whether from TypeScript or from the Rust core.
import type { Cycle } from "./wasm/tropiscope.js";

/** The kind of a failure, for programs to test. The message is meant for people. */
export type ErrorCode =
  | "syntax"
  | "unsupported"
  | "unknown-symbol"
  | "invalid-option"
  | "mismatch"
  | "ambiguous"
  | "limit"
  | "negative-cycle"
  | "not-determinizable"
  | "two-outputs"
  | "cancelled"
  | "not-initialised"
  | "freed";

/** The error that every failure throws. The package stays usable afterwards. */
export interface TropiscopeError extends Error {
  code: ErrorCode;
  /** The line of the file at which the error is, counted from 1. */
  line?: number;
  /** For the code `negative-cycle`, the cycle that was found. */
  cycle?: Cycle;
  /**
   * For the code `not-determinizable`, two cycles that read the same input but differ in weight or
   * output, which violates the twins property.
   */
  cycles?: [Cycle, Cycle];
  /** For the code `two-outputs`, an input string that has two different outputs. */
  input?: string[];
  /** For the code `two-outputs`, the two outputs of `input`. */
  outputs?: [string[], string[]];
}

/**
 * Creates an error of the same shape as those that the core throws.
 * @internal
 */
export function createError(code: ErrorCode, message: string): TropiscopeError {
  return Object.assign(new Error(message), { name: "TropiscopeError", code });
}

/**
 * Returns whether `error` is an expected failure with a code, as opposed to a bug.
 * @internal
 */
export function isTropiscopeError(error: unknown): error is TropiscopeError {
  return error instanceof Error && error.name === "TropiscopeError";
}
