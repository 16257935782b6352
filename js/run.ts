// The options and the result of a pruned Viterbi decode. A survivor is a state that remains active
// after its frame has been pruned.
import { createError } from "./errors.js";
import { Handle, useAndFree } from "./handle.js";
import type {
  Alternative,
  BeamSettings,
  Cause,
  ControllerOptions,
  Diagnosis,
  Frame,
  MatrixStep,
  Status,
  TimedWord,
  WasmModel,
  WasmRun,
} from "./wasm/tropiscope.js";

/**
 * The pruning settings of a decode. Without any, nothing is pruned. The exception is a large
 * language model, for which a missing θ means θ = 20 and κ = 2000.
 */
export interface DecodeOptions {
  /** The beam, from 0 to Infinity. States whose cost is within θ of the frame's best survive. */
  theta?: number;
  /** The most states that survive a frame (Kaldi's max-active). It is applied after θ. */
  kappa?: number;
  /** The θ of frames 1, 2, …. Where an entry is missing or null, the other options apply. */
  schedule?: ArrayLike<number | null | undefined>;
  /** A controller, which adapts θ from frame to frame. */
  controller?: ControllerOptions;
}

/**
 * Converts decoding options to the core's form, in which a schedule is a list of [frame, θ] pairs.
 * @internal
 */
export function toBeamSettings(options: DecodeOptions | null = {}): BeamSettings {
  const { theta, kappa, schedule, controller } = options ?? {};
  if (schedule != null && !Array.isArray(schedule) && !ArrayBuffer.isView(schedule)) {
    throw createError("invalid-option", "The schedule must be an array with a θ for each frame.");
  }
  const overrides = Array.from(schedule ?? []).flatMap((theta, index): [number, number][] =>
    theta == null ? [] : [[index + 1, theta]],
  );
  return { theta, kappa, overrides, controller };
}

/** A finished decode. `Machine` is `Fst`, which this file cannot import without a circle. */
export class Run<Machine> extends Handle<WasmRun> {
  /** Whether the path ends in a final state (`complete`), in another (`partial`), or is missing. */
  readonly status: Status;
  /** The path's cost, with the final weight if it is complete, or Infinity if there is no path. */
  readonly cost: number;
  /** The path's output symbols, without ε. */
  readonly output: string[];
  /** The output as text. Letters and word pieces are joined, and `|` and `▁` become spaces. */
  readonly text: string;
  /** The length of the input, even if the decode stopped sooner. */
  readonly numFrames: number;
  /** The first frame with no state, if the status is `no-path`. */
  readonly failedFrame: number | null;
  /** The number of survivors, summed over all frames. */
  readonly totalSurvivors: number;
  /** Warnings about how the input was matched to the machine, and about any narrowed lattice. */
  readonly warnings: string[];

  readonly #toMachine: (raw: WasmModel) => Machine;
  #words: TimedWord[] | undefined;

  /** @internal */
  constructor(raw: WasmRun, toMachine: (raw: WasmModel) => Machine) {
    super(raw);
    this.#toMachine = toMachine;
    const summary = raw.summary();
    this.status = summary.status;
    this.cost = summary.cost;
    this.output = summary.output;
    this.text = summary.text;
    this.numFrames = summary.numFrames;
    this.failedFrame = summary.failedFrame ?? null;
    this.totalSurvivors = summary.totalSurvivors;
    this.warnings = summary.warnings;
  }

  /**
   * Returns whether pruning or the model kept the decode from completing, or null if it completed.
   * This may run an unpruned decode.
   */
  cause(): Cause | null {
    return this.raw.cause() ?? null;
  }

  /** Returns the result of `use`, and adds any new warnings of `source`, which it then frees. */
  #using<Source extends { warnings: string[]; free(): void }, T>(
    source: Source,
    use: (source: Source) => T,
  ): T {
    return useAndFree(source, () => {
      this.warnings.push(...source.warnings.filter((warning) => !this.warnings.includes(warning)));
      return use(source);
    });
  }

  /** The best path's words, with their frames and confidences. They are computed when first read. */
  get words(): TimedWord[] {
    this.#words ??= this.#using(this.raw.sums(), (sums) => sums.words(this.raw));
    return this.#words;
  }

  /** Returns the `count` cheapest paths that have different outputs, cheapest first. */
  alternatives(count = 10): Alternative[] {
    return this.#using(this.raw.alternatives(count), (found) => found.list());
  }

  /** Returns the cost of all the run's paths together, which the forward algorithm gives. */
  total(): number {
    return this.#using(this.raw.sums(), (sums) => sums.total);
  }

  /**
   * Returns the word lattice: an acceptor of the outputs that cost at most `delta` more than the best.
   * The default is 8.
   */
  lattice(options: { delta?: number } = {}): Machine {
    return this.#toMachine(this.raw.wordLattice(options?.delta));
  }

  /** Computes and returns the states and metrics of frame `t`, from 1 to `numFrames`. */
  frame(t: number): Frame {
    return this.raw.frame(t);
  }

  /** Returns the computation of frame `t` as a sequence of tropical matrix equations. */
  frameSteps(t: number): MatrixStep[] {
    return useAndFree(this.raw.frameWalkthrough(t), (walkthrough) => walkthrough.matrixSteps());
  }

  /** Returns CSV with a row of metrics for each frame. An undefined metric is an empty cell. */
  toCsv(): string {
    return this.raw.metricsCsv();
  }

  /**
   * Compares this run with a reference decode. Returns the cost that was lost, where the best path
   * was pruned, and which beam would have kept it. The reference decode is unpruned, unless that
   * would take too long. It is then very wide, and the result's `referenceKappa` gives its κ.
   */
  diagnose(): Diagnosis {
    return useAndFree(this.raw.referenceRun(), (reference) => reference.diagnose(this.raw));
  }

  /**
   * Returns, for each frame from 1, the ids of the states that lie on a path through the whole
   * input whose cost is within `delta` of the best path's.
   */
  hindsight(delta = 0): number[][] {
    const rawHindsight = useAndFree(this.raw.referenceRun(), (reference) => reference.hindsight());
    return useAndFree(rawHindsight, (hindsight) =>
      Array.from({ length: this.numFrames }, (_, index) =>
        Array.from(hindsight.statesWithin(index + 1, delta)),
      ),
    );
  }
}
