// The package's main class, `Fst`. It wraps a machine in the WebAssembly core, and has the methods
// that read, write, transform and decode it.

import { type Data, toBytes, toStrings } from "./arguments.js";
import { core } from "./core.js";
import { type Input, Sample, withInput } from "./decodable.js";
import { OPERATIONS, type OperationMethods } from "./generated/catalogue.js";
import { Handle, useAndFree } from "./handle.js";
import { type Matrix, toRows } from "./matrix.js";
import { applyOperation } from "./operations.js";
import { type DecodeOptions, Run as RunOf, toBeamSettings } from "./run.js";
import type {
  ConfigurationSummary,
  MatrixStep,
  Origin,
  Sampling,
  ThetaLandscape,
  Total,
  Transcription,
  WasmModel,
  WeightMap,
  WeightMapOptions,
} from "./wasm/tropiscope.js";

/** A finished decode. */
export type Run = RunOf<Fst>;

/** The options of `Fst.read`. */
export interface ReadOptions {
  /** The symbol table of the input labels, as `fstcompile --isymbols` takes it. */
  inputSymbols?: Data;
  /** The symbol table of the output labels. */
  outputSymbols?: Data;
  /** Whether an arc has one label instead of two. By default the number of columns decides. */
  acceptor?: boolean;
  /** Which machine to read, counted from 0, from a file with several that `--` separates. */
  index?: number;
}

// This adds the types of the operations, such as `compose` and `push`, to the class below.
export interface Fst extends OperationMethods<Fst> {}

/** An immutable weighted finite-state transducer over (min, +). */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the loop below defines those methods.
export class Fst extends Handle<WasmModel> {
  /** Reads a machine. The format is recognised from the content. */
  static read(data: Data, { inputSymbols, outputSymbols, acceptor, index }: ReadOptions = {}): Fst {
    const { WasmModel, WasmSymbols } = core();
    const readSymbols = (table?: Data) =>
      table == null ? undefined : WasmSymbols.read(toBytes(table));
    const settings = { acceptor, index };
    return new Fst(
      WasmModel.read(
        toBytes(data),
        readSymbols(inputSymbols),
        readSymbols(outputSymbols),
        settings,
      ),
    );
  }

  /**
   * Builds the CTC topology. `alphabet` does not include the blank. `blank` is the blank's column
   * in the scores, which is 0 by default.
   */
  static ctc(alphabet: readonly string[], { blank = 0 }: { blank?: number } = {}): Fst {
    return new Fst(core().WasmModel.ctc(toStrings(alphabet, "The alphabet"), blank));
  }

  /** Builds a machine that reads letters and writes words, from lines of `word count`. */
  static lexicon(words: Data): Fst {
    return new Fst(core().WasmModel.readWords(toBytes(words)));
  }

  /** Reads an ARPA language model as an acceptor over words. */
  static arpa(data: Data): Fst {
    return new Fst(core().WasmModel.arpa(toBytes(data)));
  }

  /** Reads a pronunciation lexicon as a machine from phones or other units to word sequences. */
  static pronunciations(data: Data): Fst {
    return new Fst(core().WasmModel.pronunciations(toBytes(data)));
  }

  get numStates(): number {
    return this.raw.numStates;
  }

  get numArcs(): number {
    return this.raw.numArcs;
  }

  /** The weight λ that every path has at the start state. */
  get initialWeight(): number {
    return this.raw.initialWeight;
  }

  /** Warnings about what had to be guessed in reading the machine. */
  get warnings(): string[] {
    return this.raw.warnings;
  }

  /** The state ids, as in the machine's file. They ascend, as do the rows of `matrix()`. */
  get states(): number[] {
    return Array.from(this.raw.stateIds());
  }

  /** Returns the machine as AT&T text, with its original state ids and labels. */
  toText(): string {
    return this.raw.toText();
  }

  /** Returns the symbol tables that `fstcompile` needs with `toText()`. */
  symbolTables(): { inputSymbols: string; outputSymbols: string } {
    return { inputSymbols: this.raw.symbolTable(false), outputSymbols: this.raw.symbolTable(true) };
  }

  /** Returns OpenFst's binary format, with states renumbered from 0 and 32-bit weights. */
  toBinary(): Uint8Array {
    return this.raw.toBinary();
  }

  /** Returns the machine in Graphviz's DOT language. */
  toDot(): string {
    return this.raw.toDot();
  }

  /** Returns a LaTeX document that draws the machine with TikZ's `automata` library. */
  toTikz(): string {
    // The empty array means that no positions are given for the states.
    return this.raw.toTikz(new Float64Array());
  }

  /** Returns LaTeX for the weight matrix A, the initial weights λ and the final weights ρ. */
  toLatex(): string {
    return this.raw.toLatex();
  }

  /** Returns the matrix A, whose entry (i, j) is the least weight of an arc from state i to j. */
  matrix(): Matrix {
    return toRows(this.raw.matrix());
  }

  /**
   * Returns each state's shortest distance to a final state, with the final weight, by state id. It
   * is Infinity for a state that reaches no final state.
   */
  potentials(): Map<number, number> {
    const potentials = this.raw.potentials();
    return new Map(this.states.map((id, index) => [id, potentials[index] as number]));
  }

  /**
   * For the result of an operation, returns the operands' states that `state` was made from. There
   * are none for a state that the operation added, or in a machine that was read from a file.
   */
  origins(state: number): Origin[] {
    return this.raw.origins(state);
  }

  /**
   * Returns the computation of `push` as a sequence of tropical matrix equations. `total` says
   * where the machine's total weight goes.
   */
  pushSteps({ total = "arcs" }: { total?: Total } = {}): MatrixStep[] {
    return useAndFree(this.raw.pushWalkthrough(total), (walkthrough) => walkthrough.matrixSteps());
  }

  /**
   * Returns the computation of `removeEpsilons` as a sequence of tropical matrix equations. `trim`
   * says whether the states on no complete path are then removed.
   */
  epsilonSteps({ trim = true }: { trim?: boolean } = {}): MatrixStep[] {
    return useAndFree(this.raw.epsilonWalkthrough(trim), (walkthrough) =>
      walkthrough.matrixSteps(),
    );
  }

  /** Finds the best path for the input by Viterbi decoding. Without options, nothing is pruned. */
  decode(input: Input, options?: DecodeOptions): Run {
    return new RunOf(
      withInput(this.raw, input, (rawInput) => this.raw.decode(rawInput, toBeamSettings(options))),
      (raw) => new Fst(raw),
    );
  }

  /** Returns the result that `decode` would give, and keeps no frames. There is nothing to free. */
  transcribe(input: Input, options?: DecodeOptions): Transcription {
    return withInput(this.raw, input, (rawInput) =>
      this.raw.transcribe(rawInput, toBeamSettings(options)),
    );
  }

  /**
   * Returns the cost of a decode as a step function of the beam θ. `budget` limits the work, which
   * is counted in arcs followed.
   */
  landscape(input: Input, { budget = 1e9 }: { budget?: number } = {}): ThetaLandscape {
    // The reference decode is unpruned or very wide. It gives the θ above which nothing changes.
    const reference = withInput(this.raw, input, (rawInput) => this.raw.referenceRun(rawInput));
    const landscape = useAndFree(reference, (reference) => reference.landscape("theta", {}));
    return useAndFree(landscape, (landscape) => landscape.thetaLandscape(budget));
  }

  /** Returns the best path at every acoustic scale and word penalty in a rectangle. */
  weightMap(input: Input, options: WeightMapOptions = {}): WeightMap {
    return withInput(this.raw, input, (rawInput) => this.raw.weightMap(rawInput, options ?? {}));
  }

  /** Decodes the inputs with each set of pruning options, and compares with unpruned decoding. */
  compare(
    inputs: Iterable<Input>,
    configurations: readonly DecodeOptions[],
  ): ConfigurationSummary[] {
    return useAndFree(this.raw.comparison(), (comparison) => {
      for (const options of configurations)
        comparison.addConfiguration(this.raw, toBeamSettings(options));
      for (const input of inputs)
        withInput(this.raw, input, (rawInput) => comparison.addInput(rawInput));
      return comparison.summaries();
    });
  }

  /** Simulates an input from a random path. The same options always give the same input. */
  sample(options: Sampling = {}): Sample {
    return new Sample(this.raw.sample(options));
  }
}

// Each operation that the core declares, such as `compose` or `push`, becomes a method.
for (const operation of OPERATIONS) {
  Object.defineProperty(Fst.prototype, operation.name, {
    value(this: Fst, ...args: unknown[]): Fst {
      return new Fst(applyOperation(operation, this.raw, args));
    },
    writable: true,
    configurable: true,
  });
}
