// Callers may have no type checker, and the bindings would turn a wrong argument into nonsense.
import { failure } from "./errors.js";

/** A file's content. */
export type Data = string | Uint8Array;

/** @internal */
export function toBytes(data: Data): Uint8Array {
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (ArrayBuffer.isView(data))
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  throw failure("invalid-option", "A file's content must be a string or a Uint8Array.");
}

/** @internal */
export function toStrings(list: readonly string[], name: string): string[] {
  if (!Array.isArray(list)) throw failure("invalid-option", `${name} must be an array of strings.`);
  return Array.from(list, String);
}

export interface HmmTables {
  start?: Data;
  transitions: Data;
  emissions: Data;
  end?: Data;
}
