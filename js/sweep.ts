// The part of `tune` that runs on every thread. Each thread opens the files for itself, and then
// decodes single utterances at every beam θ of the sweep.
import { isTropiscopeError } from "./errors.js";
import { type FileToOpen, open } from "./open.js";
import type { Outcome } from "./schedule.js";
import type { TuneOptions } from "./tune-options.js";

/**
 * The options of `tune` that can be sent to another thread.
 * @internal
 */
export type SweepSettings = Omit<TuneOptions, "threads" | "onOpen" | "onProgress">;

/**
 * Opens the files and plans the sweep. The caller then calls `measure` for each utterance that it
 * is given, and `free` at the end.
 * @internal
 */
export function prepareSweep(
  files: readonly FileToOpen[],
  settings: SweepSettings,
  onOpen?: TuneOptions["onOpen"],
) {
  const {
    thetas,
    kappa,
    controller,
    reference,
    unit,
    dropPunctuation,
    noiseWords,
    ...openOptions
  } = settings;
  const opened = open(files, openOptions);
  try {
    onOpen?.(opened.summary);
    const sweep = opened.raw.sweep({
      thetas: thetas && [...thetas],
      kappa,
      controller,
      reference,
      unit,
      dropPunctuation: dropPunctuation ?? false,
      noiseWords: [...(noiseWords ?? [])],
    });
    const work = sweep.plan({});
    const measure = (index: number): Outcome => {
      try {
        return sweep.measure(work.plan, index);
      } catch (error) {
        if (!isTropiscopeError(error)) throw error;
        return error.message;
      }
    };
    return { work, measure, warnings: opened.warnings, free: () => sweep.free() };
  } finally {
    // The sweep keeps its own references to the machine and the utterances.
    opened.fst.free();
    opened.free();
  }
}
