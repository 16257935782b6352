// One thread's part in `tune`.
import { isFailure } from "./errors.js";
import { type FileToOpen, open } from "./open.js";
import type { TuneOptions } from "./tune.js";
import type { Measured } from "./wasm/tropiscope.js";

/** @internal */
export type Outcome = { place: number } & ({ measured: Measured } | { refusal: string });

/** @internal */
export function prepareSweep(files: readonly FileToOpen[], options: TuneOptions) {
  const { thetas, kappa, controller, reference, threads: _, onProgress: __, ...reading } = options;
  const opened = open(files, reading);
  try {
    const sweep = opened.raw.sweep(controller);
    const plan = sweep.plan({
      values: thetas && [...thetas],
      kappa,
      reference,
      scale: reading.scale,
    });
    const measure = (place: number): Outcome => {
      try {
        return { place, measured: sweep.measure(plan, place) };
      } catch (error) {
        if (!isFailure(error)) throw error;
        return { place, refusal: error.message };
      }
    };
    return {
      plan,
      measure,
      warnings: opened.warnings,
      arcs: opened.fst.numArcs,
      free: () => sweep.free(),
    };
  } finally {
    opened.fst.free();
    opened.free();
  }
}
