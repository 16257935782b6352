import { core } from "./core.js";
import { Fst } from "./fst.js";
import { type Data, toBytes } from "./input.js";

/**
 * A hidden Markov model: a machine that decodes observations and writes state names.
 * Its states are numbered from 0, and one more, the start, carries the initial probabilities.
 */
export class Hmm extends Fst {
  static override read(data: Data): Hmm {
    return new Hmm(core().WasmModel.readHmm(toBytes(data)));
  }
}
