import { core } from "./core.js";
import { Fst } from "./fst.js";
import { type Data, type HmmTables, toBytes } from "./input.js";

/**
 * A hidden Markov model: a machine that decodes observations and writes state names.
 * Its states are numbered from 0, and one more, the start, carries the initial probabilities.
 */
export class Hmm extends Fst {
  /** From JSON, delimited text or `.npz`, or from delimited text or `.npy` for each table. */
  static override read(data: Data | HmmTables): Hmm {
    const { WasmModel } = core();
    const isSplit = typeof data === "object" && data !== null && "transitions" in data;
    if (!isSplit) return new Hmm(WasmModel.readHmm(toBytes(data)));
    const [start, transitions, emissions, end] = [
      data.start,
      data.transitions,
      data.emissions,
      data.end,
    ].map((table) => (table == null ? undefined : toBytes(table)));
    return new Hmm(WasmModel.readHmmTables(start, transitions, emissions, end));
  }
}
