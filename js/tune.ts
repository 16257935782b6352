import { core } from "./core.js";
import { failure } from "./errors.js";
import type { FileToOpen, OpenOptions } from "./open.js";
import { type Outcome, prepareSweep } from "./sweep.js";
import { threadsFor } from "./threads.js";
import type { ControllerOptions, SweepRow, SweepSummary } from "./wasm/tropiscope.js";

export interface TuneOptions extends OpenOptions {
  /** The θs to try; from 1 to 25 and Infinity if not given. */
  thetas?: readonly number[];
  /** Keeps at most this many states at every θ. */
  kappa?: number;
  /** Picks θ in each frame. `hold-nu` and `keep-mass` stay below each θ; the others start from it. */
  controller?: ControllerOptions;
  /** What search errors are counted against; if not given, `wide` only where the work is very large. */
  reference?: "unpruned" | "wide";
  /** In Node, the most threads to use; one for each core if not given. */
  threads?: number;
  /** Is told the share done, from 0 to 1. If it returns false, `tune` throws `cancelled`. */
  onProgress?(share: number): unknown;
}

/** One θ, summed over the set. */
export interface TuneRow {
  theta: number;
  words: number;
  wordErrors: number;
  /** Utterances whose run is not complete, or costs more than the reference's. */
  searchErrors: number;
  survivors: number;
}

export interface Tuning {
  warnings: string[];
  /** By ascending θ. */
  rows: TuneRow[];
  /** Null if the errors say nothing of θ, as a warning then explains, or if no θ is enough. */
  recommended: number | null;
  /** In words: the rule behind it, and how sure it is. */
  reasons: string[];
  /** The flags for Kaldi's decoders, and where those would act differently. */
  kaldi: { flags: string; differences: string[] } | null;
  reference: TuneRow & { kind: "unpruned" | "wide" };
  /** The survivors with the narrowest θ in each frame that keeps the reference's path. */
  floor: number;
  utterances: number;
  frames: number;
}

/** How long this thread works before it lets others' results, and the caller's timers, through. */
const TURN_MS = 30;

const nodeModule = globalThis.process?.getBuiltinModule;

function toRow({ value, words, wordErrors, searchErrors, survivors }: SweepRow): TuneRow {
  return { theta: value, words, wordErrors, searchErrors, survivors };
}

function toTuning(
  summary: SweepSummary,
  kind: Tuning["reference"]["kind"],
  warnings: string[],
): Tuning {
  const { utterances, frames, curves } = summary;
  const { rows, reference, floor = 0, recommendation } = curves[0] as SweepSummary["curves"][0];
  if (utterances === 0) throw failure("mismatch", summary.warnings.at(-1) ?? "");
  return {
    warnings: [...warnings, ...summary.warnings],
    rows: rows.map(toRow),
    recommended: recommendation?.value ?? null,
    reasons: recommendation ? [recommendation.rule, ...recommendation.uncertainty] : [],
    kaldi: recommendation?.kaldi ?? null,
    reference: { ...toRow(reference as SweepRow), kind },
    floor: Math.round(floor * frames),
    utterances,
    frames,
  };
}

/** Threads that share the utterances out through `taken`. One that fails leaves its own to the caller. */
function startHelpers(count: number, workerData: object, receive: (outcome: Outcome) => void) {
  const threads = nodeModule?.("node:worker_threads");
  // A name in a variable keeps bundlers from following it.
  const script = "./sweep-thread.js";
  const helpers = { running: 0, stop: () => Promise.all(all.map((helper) => helper.terminate())) };
  const all = Array.from({ length: count }).flatMap(() => {
    if (!threads) return [];
    const helper = new threads.Worker(new URL(script, import.meta.url), {
      workerData,
      execArgv: [],
    });
    helpers.running++;
    return helper
      .on("message", receive)
      .on("error", () => {})
      .on("exit", () => helpers.running--);
  });
  return helpers;
}

function checkOptions({ thetas, threads, onProgress }: TuneOptions): void {
  if (thetas != null && !Array.isArray(thetas))
    throw failure("invalid-option", "The θs must be an array of numbers.");
  if (threads != null && !(Number.isInteger(threads) && threads >= 1))
    throw failure(
      "invalid-option",
      `The threads must be a whole number from 1 up, not ${threads}.`,
    );
  if (onProgress != null && typeof onProgress !== "function")
    throw failure("invalid-option", "onProgress must be a function.");
}

/**
 * Decodes every utterance among the files at each θ, and recommends one. The files are as for `open`,
 * with transcripts among them. Utterances are read one at a time.
 */
export async function tune(
  files: readonly FileToOpen[],
  options: TuneOptions = {},
): Promise<Tuning> {
  checkOptions(options ?? {});
  const { onProgress, ...settings } = options ?? {};
  const { plan, measure, warnings, arcs, free } = prepareSweep(files, settings);
  const tally = new (core().WasmTally)(plan, Uint8Array.of(settings.controller ? 1 : 0));
  const isIn = new Uint8Array(plan.utterances);
  let done = 0;
  const receive = (outcome: Outcome) => {
    if (isIn[outcome.place]) return;
    if ("measured" in outcome) tally.add(outcome.place, outcome.measured);
    else tally.skip(outcome.place, outcome.refusal);
    isIn[outcome.place] = 1;
    done++;
  };

  const cores = nodeModule ? (settings.threads ?? nodeModule("node:os").availableParallelism()) : 1;
  const others = threadsFor(cores, plan.utterances, arcs) - 1;
  const taken = new Int32Array(others > 0 ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
  const helpers = startHelpers(others, { files, options: settings, taken }, receive);
  /** Nothing while the others are at work on all that is left. */
  const nextPlace = () => {
    const place = Atomics.load(taken, 0) < plan.utterances ? Atomics.add(taken, 0, 1) : Infinity;
    if (place < plan.utterances) return place;
    return helpers.running === 0 && done < plan.utterances ? isIn.indexOf(0) : undefined;
  };
  try {
    while (done < plan.utterances) {
      const end = performance.now() + TURN_MS;
      for (
        let place = nextPlace();
        place !== undefined;
        place = performance.now() < end ? nextPlace() : undefined
      )
        receive(measure(place));
      await new Promise((resolve) => setTimeout(resolve, 1));
      if (onProgress?.(done / plan.utterances) === false)
        throw failure("cancelled", "The sweep was cancelled.");
    }
    return toTuning(tally.summary(), plan.reference, warnings);
  } finally {
    isIn.fill(1);
    await helpers.stop();
    tally.free();
    free();
  }
}
