import { failure } from "./errors.js";

/** Owns memory inside the core. The garbage collector frees it in time; `free` does so at once. */
export abstract class Handle<Raw extends { free(): void }> {
  #raw: Raw | undefined;

  /** @internal */
  constructor(raw: Raw) {
    this.#raw = raw;
  }

  /** @internal */
  get raw(): Raw {
    if (!this.#raw) throw failure("freed", "This object has been freed.");
    return this.#raw;
  }

  /** Gives the memory back. Objects made from this one stay valid. */
  free(): void {
    this.#raw?.free();
    this.#raw = undefined;
  }
}

/** @internal */
export function borrowing<Raw extends { free(): void }, T>(raw: Raw, use: (raw: Raw) => T): T {
  try {
    return use(raw);
  } finally {
    raw.free();
  }
}
