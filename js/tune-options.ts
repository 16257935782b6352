// The options of `tune`, which the calling thread and its worker threads both read.
import { createError } from "./errors.js";
import type { OpenOptions } from "./open.js";
import type { ControllerOptions } from "./wasm/tropiscope.js";

export interface TuneOptions extends OpenOptions {
  /** The beams θ to try. The default is 1 to 25, and Infinity unless `reference` is `wide`. */
  thetas?: readonly number[];
  /** The most states to keep in a frame (Kaldi's max-active), at every θ. */
  kappa?: number;
  /**
   * A controller, which adapts θ from frame to frame. Each θ tried is an upper limit for the kinds
   * `hold-nu` and `keep-mass`, which ignore a fixed θ, and is the starting point of the others.
   */
  controller?: ControllerOptions;
  /**
   * The decode against which search errors are counted. The default is `unpruned`, or a `wide` beam
   * if the work is very large.
   */
  reference?: "unpruned" | "wide";
  /**
   * The unit in which errors are counted. The default, `auto`, is the word, or the character in
   * scripts that are written without spaces.
   */
  unit?: "auto" | "word" | "character";
  /** Whether punctuation is dropped from the transcripts and the outputs. */
  dropPunctuation?: boolean;
  /** The words that are dropped from the transcripts and the outputs, such as `<UNK>`. */
  noiseWords?: readonly string[];
  /** Whether the scale and the word penalty are tuned first. θ is then swept at the recommended ones. */
  weights?: boolean;
  /** In Node, the most threads to use. The default is one for each core. */
  threads?: number;
  /** Receives the `summary` of the opened files, before any utterance is decoded. */
  onOpen?(summary: string[]): void;
  /** Receives the fraction done, from 0 to 1. If it returns false, `tune` throws `cancelled`. */
  onProgress?(fraction: number): unknown;
}

/**
 * Throws if one of the options that the Rust core does not check is invalid.
 * @internal
 */
export function checkTuneOptions({
  thetas,
  noiseWords,
  threads,
  onOpen,
  onProgress,
}: TuneOptions): void {
  if (thetas != null && !Array.isArray(thetas))
    throw createError("invalid-option", "The θs must be an array of numbers.");
  if (noiseWords != null && !Array.isArray(noiseWords))
    throw createError("invalid-option", "The noise words must be an array of strings.");
  if (threads != null && !(Number.isInteger(threads) && threads >= 1))
    throw createError(
      "invalid-option",
      `The threads must be a whole number from 1 up, not ${threads}.`,
    );
  for (const [name, callback] of Object.entries({ onOpen, onProgress }))
    if (callback != null && typeof callback !== "function")
      throw createError("invalid-option", `${name} must be a function.`);
}
