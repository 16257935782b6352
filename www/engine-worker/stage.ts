// The building blocks of the worker's computation. A stage is a lazy, cached value (a computed
// signal) that is recomputed only when something that it read has changed. Each stage has a label
// of the type `Stage`, such as "decode", which its errors carry so that the page knows where to
// report them. This file also reports progress, and frees the memory that stages hold in the core,
// which is the Rust library compiled to WebAssembly.
import { batch, computed, type ReadonlySignal, signal } from "@preact/signals-core";
import { isTropiscopeError, type TropiscopeError } from "../../js/errors.js";
import { checkMemoryBudget, type WasmModel } from "../../js/wasm/tropiscope.js";
import type { Problem, ReachedStub, Reply, Stage } from "../messages/engine";

/** The maximum number of cycle arcs that an error's drawing is made to include. */
const MAX_CYCLE_ARCS = 24;
/** The minimum time between two progress messages. */
const PROGRESS_INTERVAL_MS = 40;

/** Sends a message to the page. */
export function reply(message: Reply | ReachedStub): void {
  self.postMessage(message);
}

/**
 * Tells the page which activity is starting, such as "Decoding". Returns a callback that reports
 * the fraction that is complete.
 */
export function startActivity(activity: string): (fraction: number) => void {
  reply({ type: "progress", progress: { activity } });
  let lastReportAt = performance.now();
  return (fraction) => {
    // Messages are throttled, because sending a hundred would take longer than a small decode.
    if (performance.now() - lastReportAt < PROGRESS_INTERVAL_MS) return;
    lastReportAt = performance.now();
    reply({ type: "progress", progress: { activity, share: fraction } });
  };
}

/** An error in the user's input, with the stage in which it occurred. */
export class StageError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/**
 * Returns whether this is an input error: one that is caused by the user's machines, input or
 * settings. Any other exception is a crash of the engine.
 */
export function isInputError(error: unknown): error is Error {
  return isTropiscopeError(error) || error instanceof StageError;
}

/** Returns the result of `work`, or undefined if it throws an input error. */
export function ignoreInputError<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!isInputError(error)) throw error;
  }
}

/** Returns the result of `work`, or the message of the input error that it throws. */
export function catchInputError<T>(work: () => T): T | { failure: string } {
  try {
    return work();
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { failure: error.message };
  }
}

/**
 * Returns the result of `work`, and rethrows an error from the core as a `StageError`. `source` is
 * the id of the machine or step that the work is for.
 */
export function inStage<T>(stage: Stage, work: () => T, source?: string): T {
  try {
    return work();
  } catch (error) {
    if (!isTropiscopeError(error)) throw error;
    const { code, message, line, cycle, cycles, graph }: TropiscopeError & Pick<Problem, "graph"> =
      error;
    throw new StageError({ stage, code, message, line, cycle, cycles, graph, source });
  }
}

/**
 * Returns the result of `work` on the machine, and reports its progress under the name `activity`.
 * If the work fails because of a cycle, a drawing of the machine is attached to the error, since
 * the cycle lists its arcs only by index.
 */
export function workOnMachine<T>(
  machine: WasmModel,
  activity: string,
  work: (machine: WasmModel, progress: (fraction: number) => void) => T,
): T {
  try {
    return work(machine, startActivity(activity));
  } catch (error) {
    const cycles = isTropiscopeError(error) ? (error.cycles ?? [error.cycle]) : [];
    // Only a part of a large machine is drawn, and that part must include arcs of each cycle.
    const arcs = cycles.flatMap(
      (cycle) => cycle?.arcs.slice(0, MAX_CYCLE_ARCS / cycles.length) ?? [],
    );
    const hasCycle = Boolean(cycles[0]);
    if (hasCycle)
      Object.assign(error as Error, {
        graph: machine.graph(Uint32Array.from(arcs), new Float64Array()),
      });
    throw error;
  }
}

/** Returns a stage whose value is plain JavaScript data. */
export function cachedStage<T>(stage: Stage, work: () => T): ReadonlySignal<T> {
  return computed(() => inStage(stage, work));
}

/** A stage whose value holds memory in the Rust core. */
export interface WasmStage<T> {
  readonly value: T;
  /** Frees the value. It is computed again when it is next read. */
  release(): void;
}

const wasmStages: WasmStage<unknown>[] = [];

/** The number of times that any `WasmStage` has started to compute its value. */
export let wasmStageRuns = 0;

/**
 * Returns a stage whose value holds memory in the Rust core. The old value is freed before the next
 * is computed. The stage fails if its new value takes the core over the memory budget.
 */
export function wasmStage<T extends { free(): void }>(stage: Stage, work: () => T): WasmStage<T> {
  const releaseCount = signal(0);
  let current: T | undefined;
  const free = () => {
    current?.free();
    current = undefined;
  };
  const result = cachedStage(stage, () => {
    // Reading this signal makes `release` invalidate the stage.
    releaseCount.value;
    free();
    wasmStageRuns++;
    current = work();
    try {
      checkMemoryBudget();
    } catch (error) {
      free();
      throw error;
    }
    return current;
  });
  const handle = {
    get value() {
      return result.value;
    },
    release() {
      free();
      releaseCount.value++;
    },
  };
  wasmStages.push(handle);
  return handle;
}

/** Frees the value of every `WasmStage`. */
export function releaseEverything(): void {
  batch(() => {
    for (const handle of wasmStages) handle.release();
  });
}
