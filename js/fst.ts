import { core } from "./core.js";
import { type Input, Sample, withInput } from "./decodable.js";
import { OPERATIONS, type OperationMethods } from "./generated/catalogue.js";
import { borrowing, Handle } from "./handle.js";
import { type Data, toBytes, toStrings } from "./input.js";
import { type Matrix, toRows } from "./matrix.js";
import { applyOperation } from "./operations.js";
import { type DecodeOptions, Run, toSettings } from "./run.js";
import type {
  MatrixStep,
  Origin,
  Sampling,
  Standing,
  ThetaLandscape,
  Total,
  WasmModel,
} from "./wasm/tropiscope.js";

export interface ReadOptions {
  inputSymbols?: Data;
  outputSymbols?: Data;
  /** Whether an arc has one label instead of two. If not given, the columns decide. */
  acceptor?: boolean;
  /** Which machine to read, from 0, of several split by `--`. */
  index?: number;
}

export interface Fst extends OperationMethods<Fst> {}

/** An immutable weighted finite-state transducer over (min, +). */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the loop below defines those methods.
export class Fst extends Handle<WasmModel> {
  /** Reads a machine. The format is recognised from the content. */
  static read(data: Data, { inputSymbols, outputSymbols, acceptor, index }: ReadOptions = {}): Fst {
    const { WasmModel, WasmSymbols } = core();
    const table = (side?: Data) => (side == null ? undefined : WasmSymbols.read(toBytes(side)));
    const dialect = { acceptor, index };
    return new Fst(
      WasmModel.read(toBytes(data), table(inputSymbols), table(outputSymbols), dialect),
    );
  }

  /** The CTC topology. `alphabet` lacks the blank; `blank` is its column, 0 if not given. */
  static ctc(alphabet: readonly string[], { blank = 0 }: { blank?: number } = {}): Fst {
    return new Fst(core().WasmModel.ctc(toStrings(alphabet, "The alphabet"), blank));
  }

  /** A machine that reads letters and writes words, from lines of `word count`. */
  static lexicon(words: Data): Fst {
    return new Fst(core().WasmModel.readWords(toBytes(words)));
  }

  /** An ARPA language model, as an acceptor over words. */
  static arpa(data: Data): Fst {
    return new Fst(core().WasmModel.arpa(toBytes(data)));
  }

  /** A pronunciation lexicon, as a machine that reads units, writes words, and loops. */
  static pronunciations(data: Data): Fst {
    return new Fst(core().WasmModel.pronunciations(toBytes(data)));
  }

  get numStates(): number {
    return this.raw.numStates;
  }

  get numArcs(): number {
    return this.raw.numArcs;
  }

  /** λ at the start state. */
  get initialWeight(): number {
    return this.raw.initialWeight;
  }

  /** What the reader had to guess. */
  get warnings(): string[] {
    return this.raw.warnings;
  }

  /** The user's state ids, ascending: the order of the rows of `matrix()`. */
  get states(): number[] {
    return Array.from(this.raw.stateIds());
  }

  /** AT&T text with the user's ids and labels. */
  toText(): string {
    return this.raw.toText();
  }

  /** The symbol tables that `fstcompile` needs with `toText()`. */
  symbolTables(): { inputSymbols: string; outputSymbols: string } {
    return { inputSymbols: this.raw.symbolTable(false), outputSymbols: this.raw.symbolTable(true) };
  }

  /** OpenFst's binary format. States are renumbered from 0, and weights rounded to 32 bits. */
  toBinary(): Uint8Array {
    return this.raw.toBinary();
  }

  /** DOT, for Graphviz. */
  toDot(): string {
    return this.raw.toDot();
  }

  /** A LaTeX document that draws the machine with TikZ's `automata` library. */
  toTikz(): string {
    return this.raw.toTikz(new Float64Array());
  }

  /** A, λ and ρ as LaTeX. */
  toLatex(): string {
    return this.raw.toLatex();
  }

  /** A: the least weight from each state to each other. */
  matrix(): Matrix {
    return toRows(this.raw.matrix());
  }

  /** The least cost of finishing from each state, by id; Infinity at a dead state. */
  potentials(): Map<number, number> {
    const potentials = this.raw.potentials();
    return new Map(this.states.map((id, state) => [id, potentials[state] as number]));
  }

  /**
   * For the result of an operation, the states of its operands that one of its states stands for.
   * There are none for a state that the operation invented, or in a machine that was read.
   */
  origins(state: number): Origin[] {
    return this.raw.origins(state);
  }

  /** `push` in its closed matrix form, step by step. */
  pushSteps({ total = "arcs" }: { total?: Total } = {}): MatrixStep[] {
    return borrowing(this.raw.pushWalkthrough(total), (walkthrough) => walkthrough.all());
  }

  /** `removeEpsilons` in its closed matrix form, step by step. */
  epsilonSteps({ trim = true }: { trim?: boolean } = {}): MatrixStep[] {
    return borrowing(this.raw.epsilonWalkthrough(trim), (walkthrough) => walkthrough.all());
  }

  /** Viterbi decoding. Without options nothing is pruned. */
  decode(input: Input, options?: DecodeOptions): Run {
    return new Run(
      withInput(this.raw, input, (ready) => this.raw.decode(ready, toSettings(options))),
    );
  }

  /** The cost as a step function of θ. `budget` bounds the work, in arcs followed. */
  landscape(input: Input, { budget = 1e9 }: { budget?: number } = {}): ThetaLandscape {
    const exact = withInput(this.raw, input, (ready) => this.raw.exact(ready));
    const landscape = borrowing(exact, (exact) => exact.landscape("theta", {}));
    return borrowing(landscape, (landscape) => landscape.costs(budget));
  }

  /** How each way of pruning does over the inputs, against no pruning. */
  compare(inputs: Iterable<Input>, ways: readonly DecodeOptions[]): Standing[] {
    return borrowing(this.raw.contest(), (contest) => {
      for (const way of ways) contest.enter(this.raw, toSettings(way));
      for (const input of inputs) withInput(this.raw, input, (ready) => contest.run(ready));
      return contest.standings();
    });
  }

  /** Simulates an input from a random path. The same options always give the same one. */
  sample(options: Sampling = {}): Sample {
    return new Sample(this.raw.sample(options));
  }
}

for (const operation of OPERATIONS) {
  Object.defineProperty(Fst.prototype, operation.name, {
    value(this: Fst, ...args: unknown[]): Fst {
      return new Fst(applyOperation(operation, this.raw, args));
    },
    writable: true,
    configurable: true,
  });
}
