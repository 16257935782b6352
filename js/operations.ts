// A method for each operation that the core declares.
import { failure } from "./errors.js";
import type { Operation, Setting } from "./generated/catalogue.js";
import { Handle } from "./handle.js";
import { WasmModel } from "./wasm/tropiscope.js";

function toValue({ name, form }: Setting, given: unknown): unknown {
  if (form.kind === "flag") return Boolean(given);
  if (form.kind === "choice") return String(given);
  if (typeof given === "object" && given !== null && Symbol.iterator in given)
    return Array.from(given as Iterable<unknown>);
  throw failure("invalid-option", `${name} must be a Map, or pairs of a state and a weight.`);
}

function toOperand(operation: Operation, given: unknown): WasmModel {
  if (given instanceof Handle && given.raw instanceof WasmModel) return given.raw.share();
  throw failure("invalid-option", `${operation.name} takes an Fst.`);
}

/**
 * `args` are the operands after the first, and then perhaps the settings.
 * @internal
 */
export function applyOperation(operation: Operation, first: WasmModel, args: unknown[]): WasmModel {
  const count = operation.operands.length - 1;
  const given = (args[count] ?? {}) as Record<string, unknown>;
  const settings = operation.settings
    .filter(({ name }) => given[name] !== undefined)
    .map((setting) => [setting.name, toValue(setting, given[setting.name])]);
  const others = Array.from({ length: count }, (_, index) => toOperand(operation, args[index]));
  return first.apply(operation.name, others, Object.fromEntries(settings));
}
