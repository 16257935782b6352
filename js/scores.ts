import { core } from "./core.js";
import { failure } from "./errors.js";
import { Handle } from "./handle.js";
import { type Data, toBytes } from "./input.js";
import type { ScoreKind, WasmScores } from "./wasm/tropiscope.js";

export interface ScoreOptions {
  /** What the numbers mean; `cost` if not given. */
  kind?: ScoreKind;
  /** What each cost is multiplied by; 1 if not given. */
  scale?: number;
  /** The key of the matrix to read from an archive or a batch; the first if not given. */
  utterance?: string;
  /** Whether the file has a column for each frame, and not a row. */
  transposed?: boolean;
  /** For a padded batch, each utterance's frames: their number, or their share of the longest. */
  lengths?: number[];
}

/** A cost for each frame and input label. Label number i reads column i − 1. */
export class Scores extends Handle<WasmScores> {
  /** Reads a matrix with a row for each frame. The format is recognised from the content. */
  static read(data: Data, options: ScoreOptions = {}): Scores {
    return new Scores(core().WasmScores.read(toBytes(data), options ?? {}));
  }

  /** From numbers, row by row. */
  static from(
    values: ArrayLike<number>,
    columns: number,
    options: Omit<ScoreOptions, "transposed" | "lengths"> = {},
  ): Scores {
    if (!Array.isArray(values) && !ArrayBuffer.isView(values)) {
      throw failure("invalid-option", "The scores must be an array of numbers.");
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

  /** The keys of all the matrices in the archive or batch that this came from. */
  get utterances(): string[] {
    return this.raw.utterances;
  }

  /** What the reader had to guess. */
  get warnings(): string[] {
    return this.raw.warnings;
  }
}
