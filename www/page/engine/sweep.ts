// Runs a sweep: it decodes every utterance of a test set at a range of the beam θ, max-active κ or
// the acoustic scale. The utterances are divided among workers that only the sweep uses, so that
// the page's own worker stays responsive. The core's schedule, on this thread, hands out the
// utterances and adds up their measurements. A curve is one configuration that is decoded at every value of the sweep.
import { signal } from "@preact/signals";
import { keepBusy, type Outcome } from "../../../js/schedule.js";
import type {
  SweepPlan,
  SweepSummary,
  SweepWork,
  UtteranceRow,
} from "../../../js/wasm/tropiscope.js";
import type { Inputs } from "../../messages/engine";
import { WasmSchedule } from "../../wasm/tropiscope.js";
import { type RunTask, startTaskWorker } from "./task-worker";

/** The minimum time between updates of the summary. */
const MIN_PUBLISH_DELAY_MS = 150;
/** The time between updates of the summary, as a multiple of the time that an update takes. */
const PUBLISH_DELAY_FACTOR = 20;

/** The most utterances whose measurements are held for saving. */
const MAX_RECORDED_UTTERANCES = 5000;

/** All that a sweep has measured, from which its totals can be added up again. */
export interface SweepRecord {
  work: SweepWork;
  outcomes: Outcome[];
}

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

  /** The measurements so far, unless the set is too large to save them. */
  record: SweepRecord | undefined;

  /** The schedule, with the running totals. It exists from the arrival of the plan until `free`. */
  #schedule: WasmSchedule | undefined;
  /** Aborting this terminates the workers. It exists only while the sweep runs. */
  #stopper: AbortController | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #publishDelayMs = MIN_PUBLISH_DELAY_MS;

  constructor(readonly inputs: Inputs) {}

  get isDone(): boolean {
    return this.finishedCount.value === this.plan.value?.utterances;
  }

  /** Starts the sweep, or resumes it with the utterances that are left. */
  start(): void {
    if (this.#stopper || this.isDone || this.failure.peek() || this.isStopped.peek()) return;
    this.#stopper = new AbortController();
    this.#run(this.#stopper.signal).catch((error) => this.#fail(String(error)));
  }

  /** Finishes a sweep that has not begun, with earlier measurements. Throws if they are damaged. */
  restore(record: SweepRecord): void {
    if (this.#schedule || this.#stopper) return;
    const schedule = new WasmSchedule(record.work);
    for (let index = schedule.claim(0); index !== undefined; index = schedule.claim(0)) {
      const outcome = record.outcomes[index] as Outcome;
      if (typeof outcome === "string") schedule.skip(index, outcome);
      else schedule.add(index, outcome);
    }
    this.summary.value = schedule.summary();
    [this.#schedule, this.record] = [schedule, record];
    this.plan.value = record.work.plan;
    this.finishedCount.value = schedule.numFinished;
  }

  /** Terminates the workers, and keeps the results so far. */
  pause(): void {
    this.#stopper?.abort();
    this.#stopper = undefined;
    this.#publish();
  }

  /** Terminates the workers, and frees the schedule's memory. */
  free(): void {
    this.pause();
    this.#schedule?.free();
    this.#schedule = undefined;
  }

  /** Returns a row for each finished utterance, at the swept value that has this index. */
  utterances(valueIndex: number): UtteranceRow[] {
    return this.#schedule?.utterances(valueIndex) ?? [];
  }

  /** Returns each curve's totals as CSV. `names` has the name of each curve. */
  curvesCsv(names: string[]): string {
    return this.#schedule?.curvesCsv(names) ?? "";
  }

  /** Returns the first curve's result for each utterance as CSV. */
  utterancesCsv(): string {
    return this.#schedule?.utterancesCsv() ?? "";
  }

  /** Plans the sweep if that is still to do, and measures the utterances that are left. */
  async #run(stop: AbortSignal): Promise<void> {
    // A crash of any worker ends the whole sweep.
    const startOne = () => startTaskWorker(this.inputs, stop, (message) => this.#fail(message));
    const first = startOne();
    if (!this.#schedule) {
      const work = (await first("planSweep", null)) as SweepWork | string;
      if (typeof work === "string") return this.#fail(work);
      this.#schedule = new WasmSchedule(work);
      if (work.plan.utterances <= MAX_RECORDED_UTTERANCES) this.record = { work, outcomes: [] };
      this.plan.value = work.plan;
    }
    const schedule = this.#schedule;
    const plan = this.plan.peek();
    const count = schedule.start(navigator.hardwareConcurrency || 2);
    const workers = [first, ...Array.from({ length: count - 1 }, startOne)];
    const onRecord = () => {
      if (schedule.numFinished === plan?.utterances) this.pause();
      else this.#timer ??= setTimeout(() => this.#publish(), this.#publishDelayMs);
    };
    const measureOn = (runTask: RunTask) => async (utteranceIndex: number) => {
      const outcome = (await runTask("measureUtterance", { plan, utteranceIndex })) as Outcome;
      if (this.record) this.record.outcomes[utteranceIndex] = outcome;
      return outcome;
    };
    await Promise.all(
      workers.map((worker) => keepBusy(schedule, measureOn(worker), onRecord, stop)),
    );
  }

  /** Updates the summary. This takes longer for a larger set, and is then done less often. */
  #publish(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const numFinished = this.#schedule?.numFinished;
    if (numFinished === undefined || numFinished === this.finishedCount.peek()) return;
    const startedAt = performance.now();
    this.summary.value = this.#schedule?.summary();
    this.finishedCount.value = numFinished;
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
