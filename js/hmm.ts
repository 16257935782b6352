import { core } from "./core.js";
import { Fst } from "./fst.js";
import { type Data, type HmmTables, joinTables, toBytes } from "./input.js";

/**
 * A hidden Markov model: a machine that decodes observations and writes state names.
 * Its states are numbered from 0, and one more, the start, carries the initial probabilities.
 */
export class Hmm extends Fst {
  /** From JSON or delimited text, or from a file of delimited text for each table. */
  static override read(data: Data | HmmTables): Hmm {
    const { WasmModel, textOf } = core();
    const isSplit = typeof data === "object" && data !== null && "transitions" in data;
    return new Hmm(WasmModel.readHmm(toBytes(isSplit ? joinTables(data, textOf) : data)));
  }
}
