// A method for each operation that the core declares.
import { failure } from "./errors.js";
import type { Operation, Setting } from "./generated/catalogue.js";
import { Handle } from "./handle.js";
import { WasmModel } from "./wasm/tropiscope.js";

function toValue({ name, form }: Setting, given: unknown): unknown {
  if (form.kind === "flag") return Boolean(given);
  if (form.kind === "choice") return String(given);
  // Anything else is refused by the core, with the range that it wants.
  if (form.kind === "number") return typeof given === "number" ? given : String(given);
  if (typeof given === "object" && given !== null && Symbol.iterator in given)
    return Array.from(given as Iterable<unknown>);
  throw failure("invalid-option", `${name} must be a Map, or pairs of a state and a weight.`);
}

function toOperand(operation: Operation, given: unknown): WasmModel {
  if (given instanceof Handle && given.raw instanceof WasmModel) return given.raw.share();
  throw failure("invalid-option", `${operation.name} takes an Fst.`);
}

/** What the caller's listener throws stops the operation, and is thrown again from it. */
function reportingTo<T>(listener: unknown, work: (report?: (share: number) => boolean) => T): T {
  if (listener == null) return work();
  if (typeof listener !== "function")
    throw failure("invalid-option", "onProgress must be a function.");
  const thrown: unknown[] = [];
  const report = (share: number) => {
    try {
      return listener(share) !== false;
    } catch (error) {
      thrown.push(error);
      return false;
    }
  };
  try {
    return work(report);
  } catch (error) {
    throw thrown.length > 0 ? thrown[0] : error;
  }
}

/**
 * `args` are the operands after the first, then the positional settings, and then perhaps the options.
 * @internal
 */
export function applyOperation(operation: Operation, first: WasmModel, args: unknown[]): WasmModel {
  const count = operation.operands.length - 1;
  const positional = operation.settings.filter(({ isPositional }) => isPositional);
  const options = args[count + positional.length] ?? {};
  // `determinize(5)` would else run with no θ, and say nothing.
  if (typeof options === "number" && operation.settings.some(({ form }) => form.kind === "number"))
    throw failure("invalid-option", `The options of ${operation.name} must be an object.`);
  const givenFor = (setting: Setting): unknown =>
    setting.isPositional
      ? args[count + positional.indexOf(setting)]
      : Reflect.get(Object(options), setting.name);
  const isGiven = (setting: Setting) =>
    setting.form.kind === "number" ? givenFor(setting) != null : givenFor(setting) !== undefined;
  const settings = operation.settings
    .filter(isGiven)
    .map((setting) => [setting.name, toValue(setting, givenFor(setting))]);
  const others = Array.from({ length: count }, (_, index) => toOperand(operation, args[index]));
  return reportingTo(Reflect.get(Object(options), "onProgress"), (report) =>
    first.apply(operation.name, others, Object.fromEntries(settings), report),
  );
}
