// One sweep over the test set, shared out among workers of its own, so that the page's stays free.
import { signal } from "@preact/signals";
import { threadsFor } from "../../../js/threads.js";
import type {
  Measured,
  SweepPlan,
  SweepSummary,
  UtteranceRow,
} from "../../../js/wasm/tropiscope.js";
import type { Inputs, Reply } from "../../messages/engine";
import type { Tasks } from "../../messages/tasks";
import { WasmTally } from "../../wasm/tropiscope.js";
import { describeCrash } from "./crashes";
import { type EngineWorker, startWorker } from "./worker";

/** A task's id is its utterance's place, or this. */
const PLANNING = -1;
const LEAST_PAUSE_MS = 150;
/** So that a worker need not wait while this thread draws. */
const TASKS_AHEAD = 3;

export class Sweep {
  readonly plan = signal<SweepPlan | undefined>(undefined);
  /** Of the utterances that are in. */
  readonly summary = signal<SweepSummary | undefined>(undefined);
  /** How many are in, or have been refused. */
  readonly done = signal(0);
  readonly failure = signal<string | undefined>(undefined);
  readonly isStopped = signal(false);

  #tally: WasmTally | undefined;
  #arcs = 0;
  #workers: EngineWorker[] = [];
  #waiting: number[] = [];
  readonly #finished = new Set<number>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #pause = LEAST_PAUSE_MS;

  constructor(readonly inputs: Inputs) {}

  get isDone(): boolean {
    return this.done.value === this.plan.value?.utterances;
  }

  /** Begins, or goes on with the utterances that are left. */
  start(): void {
    if (this.#workers.length > 0 || this.failure.peek() || this.isStopped.peek()) return;
    if (this.#tally) this.#shareOut();
    else
      this.#addWorker().post({
        type: "task",
        patch: this.inputs,
        id: PLANNING,
        name: "planSweep",
        argument: null,
      });
  }

  pause(): void {
    for (const worker of this.#workers.splice(0)) worker.terminate();
    this.#publish();
  }

  free(): void {
    this.pause();
    this.#tally?.free();
    this.#tally = undefined;
  }

  utterances(value: number): UtteranceRow[] {
    return this.#tally?.utterances(value) ?? [];
  }

  curvesCsv(names: string[]): string {
    return this.#tally?.curvesCsv(names) ?? "";
  }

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

  #shareOut(): void {
    const all = Array.from({ length: this.plan.peek()?.utterances ?? 0 }, (_, place) => place);
    this.#waiting = all.filter((place) => !this.#finished.has(place)).reverse();
    if (this.#waiting.length === 0) return;
    const count = threadsFor(navigator.hardwareConcurrency || 2, this.#waiting.length, this.#arcs);
    const told = this.#workers.length;
    while (this.#workers.length < count) this.#addWorker();
    for (let round = 0; round < TASKS_AHEAD; round++)
      for (const [index, worker] of this.#workers.entries())
        this.#give(worker, round === 0 && index >= told ? this.inputs : {});
  }

  #give(worker: EngineWorker, patch: Partial<Inputs>): void {
    const place = this.#waiting.pop();
    if (place === undefined) return;
    const argument = { plan: this.plan.peek(), place };
    worker.post({ type: "task", patch, id: place, name: "measureUtterance", argument });
  }

  #receive(worker: EngineWorker, reply: Reply): void {
    if (reply.type === "crashed") this.#fail(describeCrash(reply.crash, false));
    if (reply.type !== "done") return;
    if (reply.id !== PLANNING) {
      this.#give(worker, {});
      this.#add(reply.id, reply.value as Measured, reply.error);
    } else if (reply.error === undefined)
      this.#begin(reply.value as ReturnType<Tasks["planSweep"]>);
    else this.#fail(reply.error);
  }

  #begin({ plan, arcs }: ReturnType<Tasks["planSweep"]>): void {
    const controlled = [
      0,
      ...this.inputs.curves.map(({ controller }) => Number(controller !== null)),
    ];
    this.#tally = new WasmTally(plan, Uint8Array.from(controlled));
    this.#arcs = arcs;
    this.plan.value = plan;
    this.#shareOut();
  }

  #add(place: number, measured: Measured, refusal: string | undefined): void {
    if (refusal === undefined) this.#tally?.add(place, measured);
    else this.#tally?.skip(place, refusal);
    this.#finished.add(place);
    if (this.#finished.size === this.plan.peek()?.utterances) this.pause();
    else this.#timer ??= setTimeout(() => this.#publish(), this.#pause);
  }

  /** The larger the set, the longer this takes, and so the less often it is done. */
  #publish(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#finished.size === this.done.peek()) return;
    const began = performance.now();
    this.summary.value = this.#tally?.summary();
    this.done.value = this.#finished.size;
    this.#pause = Math.max(LEAST_PAUSE_MS, 20 * (performance.now() - began));
  }

  #fail(message: string): void {
    this.failure.value = message;
    this.pause();
  }
}
