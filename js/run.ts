import { failure } from "./errors.js";
import { borrowing, Handle } from "./handle.js";
import type {
  BeamSettings,
  Cause,
  ControllerOptions,
  Diagnosis,
  Frame,
  MatrixStep,
  Status,
  WasmRun,
} from "./wasm/tropiscope.js";

export interface DecodeOptions {
  /** Keeps the states within θ of each frame's best. From 0 to Infinity. */
  theta?: number;
  /** Then keeps the κ cheapest of them. */
  kappa?: number;
  /** θ for frames 1, 2, …. A frame that it lacks, or has null for, is left to the other options. */
  schedule?: ArrayLike<number | null | undefined>;
  /** Picks θ in each frame. */
  controller?: ControllerOptions;
}

/** @internal */
export function toSettings(options: DecodeOptions | null = {}): BeamSettings {
  const { theta, kappa, schedule, controller } = options ?? {};
  if (schedule != null && !Array.isArray(schedule) && !ArrayBuffer.isView(schedule)) {
    throw failure("invalid-option", "The schedule must be an array with a θ for each frame.");
  }
  const overrides = Array.from(schedule ?? []).flatMap((theta, index): [number, number][] =>
    theta == null ? [] : [[index + 1, theta]],
  );
  return { theta, kappa, overrides, controller };
}

/** A finished decode. */
export class Run extends Handle<WasmRun> {
  readonly status: Status;
  /** With the final weight if the path is complete; Infinity if there is none. */
  readonly cost: number;
  readonly output: string[];
  /** The output as people read it: letters and word pieces are joined, and `|` and `▁` are spaces. */
  readonly text: string;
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
    this.text = summary.text;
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
    return borrowing(this.raw.frameWalkthrough(t), (walkthrough) => walkthrough.all());
  }

  /** A row of metrics for each frame. An undefined metric is an empty cell. */
  toCsv(): string {
    return this.raw.metricsCsv();
  }

  /** Holds this run against the unpruned one: what it lost, where, and which beam is safe. */
  diagnose(): Diagnosis {
    return borrowing(this.raw.exact(), (exact) => exact.diagnose(this.raw));
  }

  /** For each frame from 1, the ids of the states on a whole path within `delta` of the best. */
  hindsight(delta = 0): number[][] {
    const made = borrowing(this.raw.exact(), (exact) => exact.hindsight());
    return borrowing(made, (hindsight) =>
      Array.from({ length: this.numFrames }, (_, index) =>
        Array.from(hindsight.near(this.raw, index + 1, delta)),
      ),
    );
  }
}
