// The kinds of input that a machine can decode, and their conversion to the one form that the
// WebAssembly core takes: a cost for each frame and input label.

import { toStrings } from "./arguments.js";
import { Handle, useAndFree } from "./handle.js";
import { Scores } from "./scores.js";
import type { WasmInput, WasmModel } from "./wasm/tropiscope.js";

/** A simulated input. It suits the machine that it was sampled from, and its transforms. */
export class Sample extends Handle<WasmInput> {
  /** The output symbols of the sampled path, which a decode should recover. */
  get truth(): string[] {
    return this.raw.transcript ?? [];
  }
}

/** An input that `open` found. It suits the opened machine, and that machine's transforms. */
export class Utterance extends Handle<WasmInput> {}

/** Anything that can be decoded. An array holds one input symbol for each frame. */
export type Input = Scores | Sample | Utterance | readonly string[];

/**
 * Calls `use` with the core's form of `input` for this machine, and returns its result. That form
 * is valid only during the call.
 * @internal
 */
export function withInput<T>(model: WasmModel, input: Input, use: (rawInput: WasmInput) => T): T {
  if (input instanceof Sample || input instanceof Utterance) return use(input.raw);
  if (input instanceof Scores) return useAndFree(model.scoreInput(input.raw), use);
  return useAndFree(model.symbolInput(toStrings(input, "An input that is not `Scores`")), use);
}
