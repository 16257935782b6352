// Reads hidden Markov models, which the package represents as transducers.

import { type Data, type HmmTables, toBytes } from "./arguments.js";
import { core } from "./core.js";
import { Fst } from "./fst.js";

/**
 * A hidden Markov model: a machine that decodes observations and writes state names.
 * Its states are numbered from 0. An extra start state has the initial probabilities on its arcs.
 */
export class Hmm extends Fst {
  /**
   * Reads a model from one file, which is JSON, delimited text or `.npz`. It can also read a file
   * for each table, which is delimited text or `.npy`.
   */
  static override read(data: Data | HmmTables): Hmm {
    const { WasmModel } = core();
    const hasSeparateTables = typeof data === "object" && data !== null && "transitions" in data;
    if (!hasSeparateTables) return new Hmm(WasmModel.readHmm(toBytes(data)));
    const [start, transitions, emissions, end] = [
      data.start,
      data.transitions,
      data.emissions,
      data.end,
    ].map((table) => (table == null ? undefined : toBytes(table)));
    return new Hmm(WasmModel.readHmmTables(start, transitions, emissions, end));
  }
}
