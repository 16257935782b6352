// One cached step of the worker's computation.
import { computed, type ReadonlySignal } from "@preact/signals-core";
import type { TropiscopeError } from "../../js/errors.js";
import type { WasmModel } from "../../js/wasm/tropiscope.js";
import type { Problem, Reply, Stage } from "../messages/engine";

export function reply(message: Reply): void {
  self.postMessage(message);
}

/** Says what is being done, and returns the callback for how far it has come. */
export function doing(what: string): (share: number) => void {
  reply({ type: "progress", progress: { doing: what } });
  return (share) => reply({ type: "progress", progress: { doing: what, share } });
}

/** Whether the core turned the input down, as opposed to breaking. */
export function isRefusal(error: unknown): error is TropiscopeError {
  return error instanceof Error && error.name === "TropiscopeError";
}

export class StageError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function within<T>(stage: Stage, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const { message, line, cycle, graph }: TropiscopeError & Partial<Problem> = error;
    throw new StageError({ stage, message, line, cycle, graph });
  }
}

/** Work on a machine. A negative cycle names its arcs by index, so the machine's picture goes along. */
export function on<T>(
  machine: WasmModel,
  what: string,
  work: (machine: WasmModel, progress: (share: number) => void) => T,
): T {
  try {
    return work(machine, doing(what));
  } catch (error) {
    if (isRefusal(error) && error.cycle)
      Object.assign(error, {
        graph: machine.graph(Uint32Array.from(error.cycle.arcs), new Float64Array()),
      });
    throw error;
  }
}

/** Runs again only when something that it read has changed. */
export function step<T>(stage: Stage, work: () => T): ReadonlySignal<T> {
  return computed(() => within(stage, work));
}

/** A step whose result holds memory in the core, which is freed before the next is made. */
export function owning<T extends { free(): void }>(stage: Stage, work: () => T): ReadonlySignal<T> {
  let held: T | undefined;
  return step(stage, () => {
    held?.free();
    held = undefined;
    held = work();
    return held;
  });
}
