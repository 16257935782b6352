// Implements `tune`, which decodes a test set at a range of beams θ and recommends one. The core
// schedules the utterances and adds up the results. This file supplies the threads: the calling
// one, and in Node a worker for each further core.
import { core } from "./core.js";
import { createError } from "./errors.js";
import type { FileToOpen } from "./open.js";
import { keepBusy, type Outcome } from "./schedule.js";
import { prepareSweep } from "./sweep.js";
import { checkTuneOptions, type TuneOptions } from "./tune-options.js";
import type { Tuning } from "./wasm/tropiscope.js";

/** How long a browser's calling thread decodes before it lets the caller's timers run. */
const TIME_SLICE_MS = 30;

/** Loads a module of Node. It is undefined in a browser. */
const getNodeModule = globalThis.process?.getBuiltinModule;

/** Starts a worker thread in Node. Each of its promises rejects if the thread dies. */
function startWorker(workerData: object) {
  // The script's name is in a variable so that bundlers do not follow it.
  const script = "./sweep-thread.js";
  const worker = new (getNodeModule("node:worker_threads").Worker)(
    new URL(script, import.meta.url),
    {
      workerData,
      // A worker must not inherit Node's flags, since some, such as `--input-type`, would stop it.
      execArgv: [],
    },
  );
  // The worker answers in the order in which it is asked.
  const waiting: { resolve(outcome: Outcome): void; reject(): void }[] = [];
  let hasExited = false;
  const nextMessage = () =>
    new Promise<Outcome>((resolve, reject) =>
      hasExited ? reject() : waiting.push({ resolve, reject }),
    );
  worker
    .on("message", (outcome) => waiting.shift()?.resolve(outcome))
    .on("error", () => {})
    .on("exit", () => {
      hasExited = true;
      for (const { reject } of waiting.splice(0)) reject();
    });
  const measure = (index: number) => {
    worker.postMessage(index);
    return nextMessage();
  };
  return { ready: nextMessage(), measure, stop: () => worker.terminate() };
}

/**
 * Returns a function that measures utterances on the calling thread, one after another. Between
 * them it lets the workers' messages and the caller's timers run.
 */
function onCallingThread(measure: (index: number) => Outcome, signal: AbortSignal) {
  let previous: Promise<unknown> = Promise.resolve();
  let deadline = 0;
  const pause = async () => {
    if ("setImmediate" in globalThis) return new Promise((resolve) => setImmediate(resolve));
    if (performance.now() < deadline) return;
    await new Promise((resolve) => setTimeout(resolve));
    deadline = performance.now() + TIME_SLICE_MS;
  };
  return (index: number) => {
    const outcome = previous.then(pause).then(() => (signal.aborted ? "" : measure(index)));
    previous = outcome;
    return outcome;
  };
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
  const { threads, onOpen, onProgress, ...settings } = options ?? {};
  // The search for the weights takes the first half of the progress bar.
  const start = settings.weights ? 0.5 : 0;
  const { work, measure, weights, warnings, free } = prepareSweep(files, settings, {
    onOpen,
    onProgress: (fraction) => onProgress?.(start * fraction),
  });
  const chosen = weights && {
    weights: false,
    scale: weights.scale,
    wordPenalty: weights.wordPenalty,
  };
  const schedule = new (core().WasmSchedule)(work);
  const cores = getNodeModule ? (threads ?? getNodeModule("node:os").availableParallelism()) : 1;
  // The calling thread is one of the threads.
  const workers = Array.from({ length: schedule.start(cores) - 1 }, () =>
    startWorker({ files, settings: { ...settings, ...chosen } }),
  );
  const stopper = new AbortController();
  const { signal } = stopper;
  try {
    await new Promise<void>((resolve, reject) => {
      const onRecord = () => {
        try {
          if (
            onProgress?.(start + ((1 - start) * schedule.numFinished) / work.plan.utterances) ===
            false
          )
            throw createError("cancelled", "The sweep was cancelled.");
          if (schedule.numFinished === work.plan.utterances) resolve();
        } catch (error) {
          stopper.abort();
          reject(error);
        }
      };
      const measureHere = onCallingThread(measure, signal);
      const workHere = () => keepBusy(schedule, measureHere, onRecord, signal).catch(reject);
      workHere();
      // If a worker dies, the calling thread takes over its utterances.
      for (const worker of workers)
        worker.ready
          .then(() => keepBusy(schedule, worker.measure, onRecord, signal))
          .catch(workHere);
    });
    return { ...schedule.tuning(warnings), ...(weights && { weights }) };
  } finally {
    stopper.abort();
    await Promise.all(workers.map((worker) => worker.stop()));
    schedule.free();
    free();
  }
}
