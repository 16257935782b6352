// Manages the lifetime of objects in the WebAssembly core, which JavaScript has to free.
import { createError } from "./errors.js";

/**
 * The base class of objects that own memory in the WebAssembly core. The garbage collector frees
 * that memory eventually, and `free` frees it at once.
 */
export abstract class Handle<Raw extends { free(): void }> {
  #raw: Raw | undefined;

  /** @internal */
  constructor(raw: Raw) {
    this.#raw = raw;
  }

  /**
   * The core's object that this handle wraps. Reading it throws after `free`.
   * @internal
   */
  get raw(): Raw {
    if (!this.#raw) throw createError("freed", "This object has been freed.");
    return this.#raw;
  }

  /** Frees the memory. Objects that were made from this object stay valid. */
  free(): void {
    this.#raw?.free();
    this.#raw = undefined;
  }
}

/**
 * Calls `use` with an object of the core and returns the result. The object is freed afterwards,
 * even if `use` throws.
 * @internal
 */
export function useAndFree<Raw extends { free(): void }, T>(raw: Raw, use: (raw: Raw) => T): T {
  try {
    return use(raw);
  } finally {
    raw.free();
  }
}
