// Turns a call such as `a.compose(b)` or `fst.push({ total })` into a call of the Rust core. The
// core declares each operation's operands and settings, and the build generates a catalogue from
// those declarations. `Fst` gets a method for each entry of that catalogue.
import { createError } from "./errors.js";
import type { Operation, Setting } from "./generated/catalogue.js";
import { Handle } from "./handle.js";
import { WasmModel } from "./wasm/tropiscope.js";

/** Converts the caller's value for a setting to the type that the setting's `form` declares. */
function toSettingValue({ name, form }: Setting, value: unknown): unknown {
  if (form.kind === "flag") return Boolean(value);
  if (form.kind === "choice") return String(value);
  // The core rejects a value that is no number, with a message that gives the valid range.
  if (form.kind === "number") return typeof value === "number" ? value : String(value);
  // The remaining kind of setting is a weight for each of some states.
  if (typeof value === "object" && value !== null && Symbol.iterator in value)
    return Array.from(value as Iterable<unknown>);
  throw createError("invalid-option", `${name} must be a Map, or pairs of a state and a weight.`);
}

/** Returns a new reference to the machine of an `Fst` argument, for the core to take and free. */
function toOperand(operation: Operation, value: unknown): WasmModel {
  if (value instanceof Handle && value.raw instanceof WasmModel) return value.raw.share();
  throw createError("invalid-option", `${operation.name} takes an Fst.`);
}

/**
 * Runs `work` with a progress callback that calls the caller's `listener`. If the listener throws,
 * the operation is cancelled and the listener's exception is rethrown.
 * @internal
 */
export function withProgress<T>(
  listener: unknown,
  work: (report?: (fraction: number) => boolean) => T,
): T {
  if (listener == null) return work();
  if (typeof listener !== "function")
    throw createError("invalid-option", "onProgress must be a function.");
  // This is a list because a listener may throw any value, even undefined.
  const listenerErrors: unknown[] = [];
  const report = (fraction: number) => {
    try {
      return listener(fraction) !== false;
    } catch (error) {
      listenerErrors.push(error);
      return false;
    }
  };
  try {
    return work(report);
  } catch (error) {
    throw listenerErrors.length > 0 ? listenerErrors[0] : error;
  }
}

/**
 * Applies an operation to the machine `first`, and returns the resulting machine. `args` holds the
 * other operands, then the positional settings, and then an optional object of options.
 * @internal
 */
export function applyOperation(operation: Operation, first: WasmModel, args: unknown[]): WasmModel {
  const numOtherOperands = operation.operands.length - 1;
  const positional = operation.settings.filter(({ isPositional }) => isPositional);
  const options = args[numOtherOperands + positional.length] ?? {};
  // Without this check, `determinize(5)` would silently run with no θ.
  if (typeof options === "number" && operation.settings.some(({ form }) => form.kind === "number"))
    throw createError("invalid-option", `The options of ${operation.name} must be an object.`);
  const argumentFor = (setting: Setting): unknown =>
    setting.isPositional
      ? args[numOtherOperands + positional.indexOf(setting)]
      : Reflect.get(Object(options), setting.name);
  // For a number, null also means that the default applies.
  const isGiven = (setting: Setting) =>
    setting.form.kind === "number"
      ? argumentFor(setting) != null
      : argumentFor(setting) !== undefined;
  const settings = operation.settings
    .filter(isGiven)
    .map((setting) => [setting.name, toSettingValue(setting, argumentFor(setting))]);
  const otherOperands = Array.from({ length: numOtherOperands }, (_, index) =>
    toOperand(operation, args[index]),
  );
  return withProgress(Reflect.get(Object(options), "onProgress"), (report) =>
    first.apply(operation.name, otherOperands, Object.fromEntries(settings), report),
  );
}
