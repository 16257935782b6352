// Checks and converts the caller's arguments before they reach the WebAssembly bindings. A caller
// may have no type checker, and the bindings would silently misread an argument of the wrong type.
import { createError } from "./errors.js";

/** A file's content. */
export type Data = string | Uint8Array;

/**
 * Returns a file's content as bytes. A string is encoded as UTF-8.
 * @internal
 */
export function toBytes(data: Data): Uint8Array {
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (ArrayBuffer.isView(data))
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  throw createError("invalid-option", "A file's content must be a string or a Uint8Array.");
}

/**
 * Returns the items of `list` as strings. `name` is what the error calls a list that is no array.
 * @internal
 */
export function toStrings(list: readonly string[], name: string): string[] {
  if (!Array.isArray(list))
    throw createError("invalid-option", `${name} must be an array of strings.`);
  return Array.from(list, String);
}

/** The probability tables of a hidden Markov model, each as the content of a file. */
export interface HmmTables {
  /** The probability of starting in each state. */
  start?: Data;
  transitions: Data;
  emissions: Data;
  /** The probability of ending in each state. */
  end?: Data;
}
