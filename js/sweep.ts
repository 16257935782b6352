// The part of `tune` that runs on every thread. Each thread opens the files for itself, and then
// decodes single utterances at every beam θ of the sweep.
import { isTropiscopeError } from "./errors.js";
import { type FileToOpen, open } from "./open.js";
import type { TuneOptions } from "./tune-options.js";
import type { UtteranceResult } from "./wasm/tropiscope.js";

/**
 * The result of the utterance with this index, or the message of the error that prevented one.
 * @internal
 */
export type UtteranceReport = { index: number } & ({ result: UtteranceResult } | { error: string });

/**
 * Opens the files and makes the sweep's `plan`, which holds its checked settings. The caller then
 * calls `measure` for each utterance that it takes on, and `free` at the end.
 * @internal
 */
export function prepareSweep(files: readonly FileToOpen[], options: TuneOptions) {
  // `threads` and `onProgress` are named only to keep them out of `openOptions`.
  const { thetas, kappa, controller, reference, threads, onProgress, ...openOptions } = options;
  const opened = open(files, openOptions);
  try {
    const sweep = opened.raw.sweep(controller);
    const plan = sweep.plan({
      values: thetas && [...thetas],
      kappa,
      reference,
      scale: openOptions.scale,
    });
    const measure = (index: number): UtteranceReport => {
      try {
        return { index, result: sweep.measure(plan, index) };
      } catch (error) {
        if (!isTropiscopeError(error)) throw error;
        return { index, error: error.message };
      }
    };
    return {
      plan,
      measure,
      warnings: opened.warnings,
      numArcs: opened.fst.numArcs,
      free: () => sweep.free(),
    };
  } finally {
    // The sweep keeps its own references to the machine and the utterances.
    opened.fst.free();
    opened.free();
  }
}
