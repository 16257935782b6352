// The part of `tune` that runs on every thread. Each thread opens the files for itself, and then
// decodes single utterances at every beam θ of the sweep.
import { isTropiscopeError } from "./errors.js";
import { useAndFree } from "./handle.js";
import { type FileToOpen, open } from "./open.js";
import { withProgress } from "./operations.js";
import type { Outcome } from "./schedule.js";
import type { TuneOptions } from "./tune-options.js";
import type { WasmOpened } from "./wasm/tropiscope.js";

/**
 * The options of `tune` that can be sent to another thread.
 * @internal
 */
export type SweepSettings = Omit<TuneOptions, "threads" | "onOpen" | "onProgress">;

/**
 * Opens the files, tunes the weights if that is asked for, and plans the sweep. The caller then
 * calls `measure` for each utterance that it is given, and `free` at the end.
 * @internal
 */
export function prepareSweep(
  files: readonly FileToOpen[],
  settings: SweepSettings,
  { onOpen, onProgress }: Pick<TuneOptions, "onOpen" | "onProgress"> = {},
) {
  const {
    thetas,
    kappa,
    controller,
    reference,
    unit,
    dropPunctuation,
    noiseWords,
    weights: tunesWeights,
    ...openOptions
  } = settings;
  const opened = open(files, openOptions);
  try {
    onOpen?.(opened.summary);
    const options = {
      thetas: thetas && [...thetas],
      kappa,
      controller,
      reference,
      unit,
      dropPunctuation: dropPunctuation ?? false,
      noiseWords: [...(noiseWords ?? [])],
    };
    const weights = tunesWeights
      ? withProgress(onProgress, (report) => opened.raw.tuneWeights(options, report))
      : undefined;
    const sweepOf = (raw: WasmOpened) => ({ sweep: raw.sweep(options), warnings: raw.warnings });
    const { sweep, warnings } = weights
      ? useAndFree(opened.raw.withWeights(weights), sweepOf)
      : sweepOf(opened.raw);
    const work = sweep.plan({});
    const measure = (index: number): Outcome => {
      try {
        return sweep.measure(work.plan, index);
      } catch (error) {
        if (!isTropiscopeError(error)) throw error;
        return error.message;
      }
    };
    return { work, measure, weights, warnings, free: () => sweep.free() };
  } finally {
    // The sweep keeps its own references to the machine and the utterances.
    opened.fst.free();
    opened.free();
  }
}
