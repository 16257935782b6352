// The cached stages of the worker's computation, and their failures.
import { batch, computed, type ReadonlySignal, signal } from "@preact/signals-core";
import { isFailure, type TropiscopeError } from "../../js/errors.js";
import { checkMemoryBudget, type WasmModel } from "../../js/wasm/tropiscope.js";
import type { Problem, Reply, Stage } from "../messages/engine";

const ARCS_DRAWN = 24;
const PROGRESS_MS = 40;

export function reply(message: Reply): void {
  self.postMessage(message);
}

/** Says what is being done, and returns the callback for how far it has come. */
export function doing(what: string): (share: number) => void {
  reply({ type: "progress", progress: { doing: what } });
  let told = performance.now();
  return (share) => {
    // A hundred messages would take longer than a small decode does.
    if (performance.now() - told < PROGRESS_MS) return;
    told = performance.now();
    reply({ type: "progress", progress: { doing: what, share } });
  };
}

export class StageError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** Whether the input was turned down, as opposed to the engine breaking. */
export function isRefusal(error: unknown): error is Error {
  return isFailure(error) || error instanceof StageError;
}

export function within<T>(stage: Stage, work: () => T, source?: string): T {
  try {
    return work();
  } catch (error) {
    if (!isFailure(error)) throw error;
    const { code, message, line, cycle, cycles, graph }: TropiscopeError & Pick<Problem, "graph"> =
      error;
    throw new StageError({ stage, code, message, line, cycle, cycles, graph, source });
  }
}

/** A cycle names its arcs by index, so the machine's picture goes along with one. */
export function workOnMachine<T>(
  machine: WasmModel,
  what: string,
  work: (machine: WasmModel, progress: (share: number) => void) => T,
): T {
  try {
    return work(machine, doing(what));
  } catch (error) {
    const cycles = isFailure(error) ? (error.cycles ?? [error.cycle]) : [];
    // A large machine is drawn in part, and each of two cycles has to be in that.
    const arcs = cycles.flatMap((cycle) => cycle?.arcs.slice(0, ARCS_DRAWN / cycles.length) ?? []);
    if (cycles[0])
      Object.assign(error as Error, {
        graph: machine.graph(Uint32Array.from(arcs), new Float64Array()),
      });
    throw error;
  }
}

/** Runs again only when something that it read has changed. */
export function cached<T>(stage: Stage, work: () => T): ReadonlySignal<T> {
  return computed(() => within(stage, work));
}

export interface Owner<T> {
  readonly value: T;
  /** Frees the value, which is made again when it is next read. */
  release(): void;
}

const owners: Owner<unknown>[] = [];

/** How many times an owner has set to work. */
export let timesMade = 0;

/** A stage whose result holds memory in the core, which is freed before the next is made. */
export function owning<T extends { free(): void }>(stage: Stage, work: () => T): Owner<T> {
  const releases = signal(0);
  let held: T | undefined;
  const free = () => {
    held?.free();
    held = undefined;
  };
  const made = cached(stage, () => {
    releases.value;
    free();
    timesMade++;
    held = work();
    try {
      checkMemoryBudget();
    } catch (error) {
      free();
      throw error;
    }
    return held;
  });
  const owner = {
    get value() {
      return made.value;
    },
    release() {
      free();
      releases.value++;
    },
  };
  owners.push(owner);
  return owner;
}

export function releaseEverything(): void {
  batch(() => {
    for (const owner of owners) owner.release();
  });
}
