// Runs long tasks on a worker of their own, so that the page's own worker stays responsive.
import { signal } from "@preact/signals";
import type { Inputs } from "../../messages/engine";
import type { Tasks } from "../../messages/tasks";
import { analyseChain, decodableIdOf } from "../workspace/chain-info";
import { snapshot } from "../workspace/store";
import { describeCrash } from "./crashes";
import { viewParameters } from "./view-parameters";
import { startWorker } from "./worker";

/** Runs one task on a worker, and resolves to its result or to its error's message. */
export type RunTask = (name: keyof Tasks, argument: unknown) => Promise<unknown>;

/**
 * Returns a frozen copy of the engine's inputs, with some changes. If the selected machine is an inner
 * part of a decoding graph, such as L ∘ G, the copy selects the whole graph.
 */
export function frozenInputs(changes: Partial<Inputs> = {}): Inputs {
  const workspace = snapshot();
  const inputs = { ...workspace, shown: decodableIdOf(workspace), ...changes };
  // A worker always takes a complete set of inputs. The view's parameters only fill that set.
  return { ...inputs, ...analyseChain(inputs), ...viewParameters.values };
}

/** Starts a worker that lives until `stop` is aborted. */
export function startTaskWorker(
  inputs: Inputs,
  stop: AbortSignal,
  onCrash: (message: string) => void,
  onProgress?: (share: number | undefined) => void,
): RunTask {
  // A worker answers in the order in which it is asked.
  const waiting: ((result: unknown) => void)[] = [];
  const worker = startWorker((reply) => {
    if (stop.aborted) return;
    if (reply.type === "crashed") onCrash(describeCrash(reply.crash, /* isRestarted */ false));
    if (reply.type === "progress") onProgress?.(reply.progress.share);
    if (reply.type === "done") waiting.shift()?.(reply.error ?? reply.value);
  });
  stop.addEventListener("abort", () => worker.terminate());
  let id = 0;
  return (name, argument) => {
    // Only the first task has to carry the inputs.
    worker.post({ type: "task", patch: id === 0 ? inputs : {}, id: id++, name, argument });
    return new Promise((resolve) => waiting.push(resolve));
  };
}

/** One task over a whole test set, which reports its progress and can be stopped. */
export class SetTask<Name extends "mapTestSet" | "explainTestSet"> {
  readonly result = signal<ReturnType<Tasks[Name]> | undefined>(undefined);
  readonly failure = signal<string | undefined>(undefined);
  readonly isRunning = signal(false);
  /** The fraction that is done, if it is known. */
  readonly share = signal<number | undefined>(undefined);
  #stopper: AbortController | undefined;

  constructor(
    readonly name: Name,
    readonly inputs: Inputs,
  ) {}

  /** Starts the task from its beginning, unless it is running or has its result. */
  async start(): Promise<void> {
    if (this.isRunning.peek() || this.result.peek()) return;
    this.#stopper = new AbortController();
    this.isRunning.value = true;
    this.failure.value = undefined;
    const end = (outcome: unknown) => {
      if (typeof outcome === "string") this.failure.value = outcome;
      else this.result.value = outcome as ReturnType<Tasks[Name]>;
      this.stop();
    };
    const onProgress = (share: number | undefined) => {
      this.share.value = share;
    };
    end(await startTaskWorker(this.inputs, this.#stopper.signal, end, onProgress)(this.name, null));
  }

  stop(): void {
    this.#stopper?.abort();
    this.isRunning.value = false;
    this.share.value = undefined;
  }
}
