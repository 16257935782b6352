import type { Cycle } from "./wasm/tropiscope.js";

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

/** What every failure throws. The module stays usable afterwards. */
export interface TropiscopeError extends Error {
  code: ErrorCode;
  /** Counted from 1. */
  line?: number;
  /** With the code `negative-cycle`. */
  cycle?: Cycle;
  /** With the code `not-determinizable`: two that read the same input, and drift apart. */
  cycles?: [Cycle, Cycle];
  /** With the code `two-outputs`: an input, and both its outputs. */
  input?: string[];
  outputs?: [string[], string[]];
}

/** @internal */
export function failure(code: ErrorCode, message: string): TropiscopeError {
  return Object.assign(new Error(message), { name: "TropiscopeError", code });
}

/** @internal */
export function isFailure(error: unknown): error is TropiscopeError {
  return error instanceof Error && error.name === "TropiscopeError";
}
