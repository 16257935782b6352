import { borrowing, Handle } from "./handle.js";
import { toStrings } from "./input.js";
import { Scores } from "./scores.js";
import type {
  Cause,
  Frame,
  MatrixStep,
  Status,
  WasmInput,
  WasmModel,
  WasmRun,
} from "./wasm/tropiscope.js";

export interface DecodeOptions {
  /** Keeps the states within θ of each frame's best. From 0 to Infinity. */
  theta?: number;
  /** Then keeps the κ cheapest of them. */
  kappa?: number;
}

/** @internal */
export function prepare(model: WasmModel, input: Scores | readonly string[]): WasmInput {
  if (input instanceof Scores) return model.scoreInput(input.raw);
  return model.symbolInput(toStrings(input, "An input that is not `Scores`"));
}

/** A finished decode. */
export class Run extends Handle<WasmRun> {
  readonly status: Status;
  /** With the final weight if the path is complete; Infinity if there is none. */
  readonly cost: number;
  readonly output: string[];
  /** The length of the input, even if the decode stopped sooner. */
  readonly numFrames: number;
  /** The first frame with no state, if the status is `no-path`. */
  readonly failedFrame: number | null;
  /** Summed over all frames. */
  readonly totalSurvivors: number;
  /** What was doubtful in matching the input to the machine. */
  readonly warnings: string[];

  /** @internal */
  constructor(raw: WasmRun) {
    super(raw);
    const summary = raw.summary();
    this.status = summary.status;
    this.cost = summary.cost;
    this.output = summary.output;
    this.numFrames = summary.numFrames;
    this.failedFrame = summary.failedFrame ?? null;
    this.totalSurvivors = summary.totalSurvivors;
    this.warnings = summary.warnings;
  }

  /** Why the decode is not complete, or null if it is. Costs an unpruned pass. */
  cause(): Cause | null {
    return this.raw.cause() ?? null;
  }

  /** Frame `t`, from 1 to `numFrames`, worked out when asked for. */
  frame(t: number): Frame {
    return this.raw.frame(t);
  }

  /** Frame `t` in its closed matrix form, step by step. */
  frameSteps(t: number): MatrixStep[] {
    return borrowing(this.raw.frameSteps(t), (steps) => steps.all());
  }
}
