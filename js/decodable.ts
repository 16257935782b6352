import { borrowing, Handle } from "./handle.js";
import { toStrings } from "./input.js";
import { Scores } from "./scores.js";
import type { WasmInput, WasmModel } from "./wasm/tropiscope.js";

/** A simulated input, for the machine that it was sampled from and that machine's transforms. */
export class Sample extends Handle<WasmInput> {
  /** What the path behind it wrote. */
  get truth(): string[] {
    return this.raw.truth ?? [];
  }
}

/** One input among opened files, for their machine and that machine's transforms. */
export class Utterance extends Handle<WasmInput> {}

export type Input = Scores | Sample | Utterance | readonly string[];

/** @internal */
export function withInput<T>(model: WasmModel, input: Input, use: (ready: WasmInput) => T): T {
  if (input instanceof Sample || input instanceof Utterance) return use(input.raw);
  if (input instanceof Scores) return borrowing(model.scoreInput(input.raw), use);
  return borrowing(model.symbolInput(toStrings(input, "An input that is not `Scores`")), use);
}
