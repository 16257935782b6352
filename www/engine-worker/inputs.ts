// The worker's copy of what the page has asked for.
import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals-core";
import type { Inputs } from "../messages/engine";

const fields = new Map<PropertyKey, Signal<unknown>>();

function field(name: PropertyKey): Signal<unknown> {
  const found = fields.get(name) ?? signal<unknown>(undefined);
  fields.set(name, found);
  return found;
}

/** Whatever reads a field depends on that field alone. The first request brings them all. */
export const inputs = new Proxy({} as Readonly<Inputs>, { get: (_, name) => field(name).value });

export function updateInputs(patch: Partial<Inputs>): void {
  batch(() => {
    for (const [name, value] of Object.entries(patch)) field(name).value = value;
  });
}

function areEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (a instanceof Uint8Array && b instanceof Uint8Array)
    return a.length === b.length && a.every((byte, index) => byte === b[index]);
  if (a.constructor !== b.constructor || Object.keys(a).length !== Object.keys(b).length)
    return false;
  return Object.entries(a).every(([key, item]) => areEqual(item, Reflect.get(b, key)));
}

/** A part of the inputs that counts as changed only if its content has: messages copy everything. */
export function byContent<T>(pick: () => T): ReadonlySignal<T> {
  let last: T;
  return computed(() => {
    const next = pick();
    if (!areEqual(last, next)) last = next;
    return last;
  });
}
