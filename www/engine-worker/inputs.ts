// The worker's copy of the inputs that the page sends: the workspace, and the settings derived from
// it or from the screen. Each field is a signal, so a change recomputes only the values that read
// that field.
import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals-core";
import type { Inputs } from "../messages/engine";

const fields = new Map<PropertyKey, Signal<unknown>>();

/** Returns the signal of a field, and creates it on first use. */
function signalOf(name: PropertyKey): Signal<unknown> {
  const fieldSignal = fields.get(name) ?? signal<unknown>(undefined);
  fields.set(name, fieldSignal);
  return fieldSignal;
}

/** The current inputs. The page's first request sets every field. */
export const inputs = new Proxy({} as Readonly<Inputs>, { get: (_, name) => signalOf(name).value });

/** Sets the fields in the patch as one change. */
export function updateInputs(patch: Partial<Inputs>): void {
  batch(() => {
    for (const [name, value] of Object.entries(patch)) signalOf(name).value = value;
  });
}

/** Compares two values deeply. */
function areEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (a instanceof Uint8Array && b instanceof Uint8Array)
    return a.length === b.length && a.every((byte, index) => byte === b[index]);
  if (a.constructor !== b.constructor || Object.keys(a).length !== Object.keys(b).length)
    return false;
  return Object.entries(a).every(([key, item]) => areEqual(item, Reflect.get(b, key)));
}

/**
 * Returns a computed signal that keeps its previous value while the new one is deeply equal.
 * Messages copy every object, so a comparison by identity would see changes where there are none.
 */
export function computedByContent<T>(compute: () => T): ReadonlySignal<T> {
  let current: T;
  return computed(() => {
    const next = compute();
    if (!areEqual(current, next)) current = next;
    return current;
  });
}
