// Makes each field of an object a signal, so that a component is re-rendered only when a field that
// it reads changes.
import { batch, type Signal, signal } from "@preact/signals-core";

/** An object whose fields are signals. */
export interface SignalFields<T> {
  /** The current values. Reading a field subscribes to that field alone. */
  readonly values: Readonly<T>;
  /** Sets the fields in the patch as one change. */
  assign(patch: Partial<T>): void;
}

/** Returns an object of signals that start with these values. */
export function signalFields<T extends object>(initial: T): SignalFields<T> {
  const signals = new Map<PropertyKey, Signal<unknown>>();
  const signalOf = (key: PropertyKey): Signal<unknown> => {
    const fieldSignal = signals.get(key) ?? signal<unknown>(Reflect.get(initial, key));
    signals.set(key, fieldSignal);
    return fieldSignal;
  };
  return {
    values: new Proxy({ ...initial }, { get: (_, key) => signalOf(key).value }),
    assign: (patch) =>
      batch(() => {
        for (const [key, value] of Object.entries(patch)) signalOf(key).value = value;
      }),
  };
}

/** Returns the fields of `next` whose values are not identical (===) to those in `previous`. */
export function changedFields<T extends object>(previous: Partial<T>, next: T): Partial<T> {
  const changed = Object.entries(next).filter(([key, value]) => previous[key as keyof T] !== value);
  return Object.fromEntries(changed) as Partial<T>;
}
