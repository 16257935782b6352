// Reads a matrix of acoustic scores, such as a network's log-probabilities, as an input to decode.

import { type Data, toBytes } from "./arguments.js";
import { core } from "./core.js";
import { createError } from "./errors.js";
import { Handle } from "./handle.js";
import type { ScoreKind, WasmScores } from "./wasm/tropiscope.js";

export interface ScoreOptions {
  /** What the numbers mean. The default is `cost`. */
  kind?: ScoreKind;
  /** The acoustic scale, by which each cost is multiplied. The default is 1. */
  scale?: number;
  /** The key of the matrix to read from an archive or a batch. The default is the first. */
  utterance?: string;
  /** Whether the file has a column for each frame, and not a row. */
  transposed?: boolean;
  /** For a padded batch, each utterance's length, in frames or as a fraction of the longest. */
  lengths?: number[];
}

/** A cost for each frame and input label. Label number i reads column i − 1. */
export class Scores extends Handle<WasmScores> {
  /** Reads a matrix with a row for each frame. The format is recognised from the content. */
  static read(data: Data, options: ScoreOptions = {}): Scores {
    return new Scores(core().WasmScores.read(toBytes(data), options ?? {}));
  }

  /** Creates scores from a flat array that holds the rows of the frames one after another. */
  static from(
    values: ArrayLike<number>,
    columns: number,
    options: Omit<ScoreOptions, "transposed" | "lengths"> = {},
  ): Scores {
    if (!Array.isArray(values) && !ArrayBuffer.isView(values)) {
      throw createError("invalid-option", "The scores must be an array of numbers.");
    }
    const numbers = values instanceof Float64Array ? values : Float64Array.from(values);
    return new Scores(core().WasmScores.fromValues(numbers, columns, options ?? {}));
  }

  get numFrames(): number {
    return this.raw.numFrames;
  }

  get numColumns(): number {
    return this.raw.numColumns;
  }

  /** The keys of all the matrices in the archive or batch that these scores came from. */
  get utterances(): string[] {
    return this.raw.utterances;
  }

  /** Warnings about what had to be guessed in reading the file. */
  get warnings(): string[] {
    return this.raw.warnings;
  }
}
