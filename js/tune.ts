// Implements `tune`, which decodes a test set at a range of beams θ and recommends one. In Node,
// the calling thread and several worker threads each claim the next utterance from a shared
// counter, and the calling thread adds up the results.
import { core } from "./core.js";
import { createError } from "./errors.js";
import type { FileToOpen } from "./open.js";
import { prepareSweep, type UtteranceReport } from "./sweep.js";
import { chooseThreadCount } from "./threads.js";
import { checkTuneOptions, type TuneOptions } from "./tune-options.js";
import type { CurveSummary, SweepRow, SweepSummary } from "./wasm/tropiscope.js";

/** The results at one θ, summed over the test set. */
export interface TuneRow {
  theta: number;
  /** The number of words in the transcripts. */
  words: number;
  wordErrors: number;
  /**
   * The number of utterances whose decode is not complete, or costs more than the reference
   * decode.
   */
  searchErrors: number;
  /** The number of states that survived pruning, summed over all frames. */
  survivors: number;
}

/** The result of `tune`. */
export interface Tuning {
  warnings: string[];
  /** A row for each θ, in ascending order. */
  rows: TuneRow[];
  /**
   * The recommended θ. It is null if no θ is wide enough, or if the errors say nothing about θ, in
   * which case a warning explains why.
   */
  recommended: number | null;
  /** Sentences that give the rule behind the recommendation, and say how certain it is. */
  reasons: string[];
  /** The flags for Kaldi's decoders, and the ways in which those would act differently. */
  kaldi: { flags: string; differences: string[] } | null;
  /** The results of the unpruned or very wide decode with which each θ is compared. */
  reference: TuneRow & { kind: "unpruned" | "wide" };
  /** The total survivors if each frame has the narrowest θ that keeps the best path. */
  floor: number;
  /** The number of utterances that were decoded. */
  utterances: number;
  /** The number of frames in those utterances. */
  frames: number;
}

/** How long the calling thread decodes before it lets messages and the caller's timers run. */
const TIME_SLICE_MS = 30;

/** Loads a module of Node. It is undefined in a browser. */
const getNodeModule = globalThis.process?.getBuiltinModule;

function toRow({ value, words, wordErrors, searchErrors, survivors }: SweepRow): TuneRow {
  return { theta: value, words, wordErrors, searchErrors, survivors };
}

/** Converts the core's summary to the public result. Throws if no utterance could be decoded. */
function toTuning(
  summary: SweepSummary,
  referenceKind: Tuning["reference"]["kind"],
  fileWarnings: string[],
): Tuning {
  const { utterances, frames, curves } = summary;
  // The core can sweep several machines, with a curve for each, but `tune` has only one.
  const { rows, reference, floor: floorPerFrame = 0, recommendation } = curves[0] as CurveSummary;
  // The last warning says why utterances were left out.
  if (utterances === 0) throw createError("mismatch", summary.warnings.at(-1) ?? "");
  return {
    warnings: [...fileWarnings, ...summary.warnings],
    rows: rows.map(toRow),
    recommended: recommendation?.value ?? null,
    reasons: recommendation ? [recommendation.rule, ...recommendation.uncertainty] : [],
    kaldi: recommendation?.kaldi ?? null,
    reference: { ...toRow(reference as SweepRow), kind: referenceKind },
    floor: Math.round(floorPerFrame * frames),
    utterances,
    frames,
  };
}

/**
 * Starts `count` worker threads, or none outside Node. A worker's error is ignored, because the
 * calling thread decodes whatever is missing once all workers have exited.
 */
function startWorkers(
  count: number,
  workerData: object,
  onReport: (report: UtteranceReport) => void,
) {
  const threads = getNodeModule?.("node:worker_threads");
  // The script's name is in a variable so that bundlers do not follow it.
  const script = "./sweep-thread.js";
  const pool = { running: 0, stop: () => Promise.all(workers.map((worker) => worker.terminate())) };
  const workers = Array.from({ length: count }).flatMap(() => {
    if (!threads) return [];
    const worker = new threads.Worker(new URL(script, import.meta.url), {
      workerData,
      // A worker must not inherit Node's flags, since some, such as `--input-type`, would stop it.
      execArgv: [],
    });
    pool.running++;
    return worker
      .on("message", onReport)
      .on("error", () => {})
      .on("exit", () => pool.running--);
  });
  return pool;
}

/**
 * Decodes every utterance among the files at each θ, and recommends a θ. The files are those that
 * `open` takes, with transcripts among them. Utterances are read one at a time.
 */
export async function tune(
  files: readonly FileToOpen[],
  options: TuneOptions = {},
): Promise<Tuning> {
  checkTuneOptions(options ?? {});
  // A function cannot be sent to a worker thread.
  const { onProgress, ...settings } = options ?? {};
  const { plan, measure, warnings, numArcs, free } = prepareSweep(files, settings);
  const hasController = Uint8Array.of(settings.controller ? 1 : 0);
  const results = new (core().WasmSweepResults)(plan, hasController);
  const isReported = new Uint8Array(plan.utterances);
  let numReported = 0;
  const record = (report: UtteranceReport) => {
    if (isReported[report.index]) return;
    if ("result" in report) results.add(report.index, report.result);
    else results.skip(report.index, report.error);
    isReported[report.index] = 1;
    numReported++;
  };

  const cores = getNodeModule
    ? (settings.threads ?? getNodeModule("node:os").availableParallelism())
    : 1;
  // The calling thread is one of the threads.
  const numWorkers = chooseThreadCount(cores, plan.utterances, numArcs) - 1;
  // This one integer is the index of the first utterance that no thread has claimed.
  // Without workers it is not shared, because a browser may lack `SharedArrayBuffer`.
  const size = Int32Array.BYTES_PER_ELEMENT;
  const counter = new Int32Array(
    numWorkers > 0 ? new SharedArrayBuffer(size) : new ArrayBuffer(size),
  );
  const pool = startWorkers(numWorkers, { files, options: settings, counter }, record);

  /** Returns the next utterance for this thread, or undefined if it has nothing to do for now. */
  const claimUtterance = () => {
    if (Atomics.load(counter, 0) < plan.utterances) {
      const index = Atomics.add(counter, 0, 1);
      if (index < plan.utterances) return index;
    }
    // An utterance that is still missing after all workers have exited was lost with one of them.
    return pool.running === 0 && numReported < plan.utterances ? isReported.indexOf(0) : undefined;
  };
  try {
    while (numReported < plan.utterances) {
      const deadline = performance.now() + TIME_SLICE_MS;
      do {
        const index = claimUtterance();
        if (index === undefined) break;
        record(measure(index));
      } while (performance.now() < deadline);
      await new Promise((resolve) => setTimeout(resolve, 1));
      if (onProgress?.(numReported / plan.utterances) === false)
        throw createError("cancelled", "The sweep was cancelled.");
    }
    return toTuning(results.summary(), plan.reference, warnings);
  } finally {
    // This makes `record` ignore late reports, which must not touch the freed results.
    isReported.fill(1);
    await pool.stop();
    results.free();
    free();
  }
}
