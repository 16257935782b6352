// Runs a sweep: it decodes every utterance of a test set at a range of the beam θ, max-active κ or
// the acoustic scale. The utterances are divided among workers that only the sweep uses, so that
// the page's own worker stays responsive. A tally on this thread adds up their measurements. A
// curve is one configuration that is decoded at every value of the sweep.
import { signal } from "@preact/signals";
import { chooseThreadCount } from "../../../js/threads.js";
import type {
  SweepPlan,
  SweepSummary,
  UtteranceResult,
  UtteranceRow,
} from "../../../js/wasm/tropiscope.js";
import type { Inputs, Reply } from "../../messages/engine";
import type { Tasks } from "../../messages/tasks";
import { WasmSweepResults } from "../../wasm/tropiscope.js";
import { describeCrash } from "./crashes";
import { type EngineWorker, startWorker } from "./worker";

/** The id of the task that plans the sweep. Every other task's id is its utterance's index. */
const PLAN_TASK_ID = -1;
/** The minimum time between updates of the summary. */
const MIN_PUBLISH_DELAY_MS = 150;
/** The time between updates of the summary, as a multiple of the time that an update takes. */
const PUBLISH_DELAY_FACTOR = 20;
/** The number of tasks queued at each worker, so that it stays busy while this thread draws. */
const QUEUED_TASKS = 3;

/** One sweep, over a fixed copy of the engine's inputs. */
export class Sweep {
  /** The values to sweep and the number of utterances, once a worker has worked them out. */
  readonly plan = signal<SweepPlan | undefined>(undefined);
  /** The totals over the utterances that are finished. */
  readonly summary = signal<SweepSummary | undefined>(undefined);
  /** The number of utterances that have been measured, or skipped because of an error. */
  readonly finishedCount = signal(0);
  /** The message of an error that ended the whole sweep. */
  readonly failure = signal<string | undefined>(undefined);
  /** Whether the user has stopped the sweep, in which case `start` does nothing. */
  readonly isStopped = signal(false);

  /** The running totals. They exist from the arrival of the plan until `free`. */
  #tally: WasmSweepResults | undefined;
  /** About how many arcs the swept machines have, which limits the number of workers. */
  #arcs = 0;
  #workers: EngineWorker[] = [];
  /** The indices of the utterances that no worker has been given, with the next one last. */
  #waiting: number[] = [];
  readonly #finished = new Set<number>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #publishDelayMs = MIN_PUBLISH_DELAY_MS;

  constructor(readonly inputs: Inputs) {}

  get isDone(): boolean {
    return this.finishedCount.value === this.plan.value?.utterances;
  }

  /** Starts the sweep, or resumes it with the utterances that are left. */
  start(): void {
    if (this.#workers.length > 0 || this.failure.peek() || this.isStopped.peek()) return;
    if (this.#tally) {
      this.#distribute();
      return;
    }
    this.#addWorker().post({
      type: "task",
      patch: this.inputs,
      id: PLAN_TASK_ID,
      name: "planSweep",
      argument: null,
    });
  }

  /** Terminates the workers, and keeps the results so far. */
  pause(): void {
    for (const worker of this.#workers.splice(0)) worker.terminate();
    this.#publish();
  }

  /** Terminates the workers, and frees the tally's memory. */
  free(): void {
    this.pause();
    this.#tally?.free();
    this.#tally = undefined;
  }

  /** Returns a row for each finished utterance, at the swept value that has this index. */
  utterances(valueIndex: number): UtteranceRow[] {
    return this.#tally?.utterances(valueIndex) ?? [];
  }

  /** Returns each curve's totals as CSV. `names` has the name of each curve. */
  curvesCsv(names: string[]): string {
    return this.#tally?.curvesCsv(names) ?? "";
  }

  /** Returns the first curve's result for each utterance as CSV. */
  utterancesCsv(): string {
    return this.#tally?.utterancesCsv() ?? "";
  }

  #addWorker(): EngineWorker {
    const worker: EngineWorker = startWorker(
      (reply) => this.#workers.includes(worker) && this.#receive(worker, reply),
    );
    this.#workers.push(worker);
    return worker;
  }

  /** Starts as many workers as are useful, and queues the first unfinished utterances at them. */
  #distribute(): void {
    const all = Array.from({ length: this.plan.peek()?.utterances ?? 0 }, (_, index) => index);
    this.#waiting = all.filter((index) => !this.#finished.has(index)).reverse();
    if (this.#waiting.length === 0) return;
    const workerCount = chooseThreadCount(
      navigator.hardwareConcurrency || 2,
      this.#waiting.length,
      this.#arcs,
    );
    const firstNewWorker = this.#workers.length;
    while (this.#workers.length < workerCount) this.#addWorker();
    // Only the first task of a new worker has to carry the inputs.
    for (let round = 0; round < QUEUED_TASKS; round++)
      for (const [index, worker] of this.#workers.entries())
        this.#assignNext(worker, round === 0 && index >= firstNewWorker ? this.inputs : {});
  }

  /** Sends the next waiting utterance, if there is one, to the worker. */
  #assignNext(worker: EngineWorker, patch: Partial<Inputs>): void {
    const plan = this.plan.peek();
    const index = this.#waiting.pop();
    if (!plan || index === undefined) return;
    const argument: Parameters<Tasks["measureUtterance"]>[0] = { plan, utteranceIndex: index };
    worker.post({ type: "task", patch, id: index, name: "measureUtterance", argument });
  }

  #receive(worker: EngineWorker, reply: Reply): void {
    if (reply.type === "crashed") this.#fail(describeCrash(reply.crash, /* isRestarted */ false));
    if (reply.type !== "done") return;
    if (reply.id !== PLAN_TASK_ID) {
      this.#assignNext(worker, {});
      this.#record(reply.id, reply.value as UtteranceResult, reply.error);
    } else if (reply.error === undefined) {
      this.#begin(reply.value as ReturnType<Tasks["planSweep"]>);
    } else {
      this.#fail(reply.error);
    }
  }

  /** Creates the tally for a plan that has just arrived, and starts to measure. */
  #begin({ plan, arcs }: ReturnType<Tasks["planSweep"]>): void {
    // The first curve is that of the machine on the page, which is swept without a beam controller.
    const hasController = [false, ...this.inputs.curves.map((curve) => curve.controller !== null)];
    this.#tally = new WasmSweepResults(plan, Uint8Array.from(hasController, Number));
    this.#arcs = arcs;
    this.plan.value = plan;
    this.#distribute();
  }

  /** Adds an utterance's measurement to the tally, or records that the utterance was skipped. */
  #record(index: number, measurement: UtteranceResult, error: string | undefined): void {
    if (error === undefined) this.#tally?.add(index, measurement);
    else this.#tally?.skip(index, error);
    this.#finished.add(index);
    if (this.#finished.size === this.plan.peek()?.utterances) this.pause();
    else this.#timer ??= setTimeout(() => this.#publish(), this.#publishDelayMs);
  }

  /** Updates the summary. This takes longer for a larger set, and is then done less often. */
  #publish(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#finished.size === this.finishedCount.peek()) return;
    const startedAt = performance.now();
    this.summary.value = this.#tally?.summary();
    this.finishedCount.value = this.#finished.size;
    this.#publishDelayMs = Math.max(
      MIN_PUBLISH_DELAY_MS,
      PUBLISH_DELAY_FACTOR * (performance.now() - startedAt),
    );
  }

  #fail(message: string): void {
    this.failure.value = message;
    this.pause();
  }
}
