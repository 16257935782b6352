import { batch, type Signal, signal } from "@preact/signals-core";

/** An object whose fields are signals, so that a reader depends only on the fields it reads. */
export interface Fields<T> {
  readonly values: Readonly<T>;
  assign(patch: Partial<T>): void;
}

export function fields<T extends object>(initial: T): Fields<T> {
  const signals = new Map<PropertyKey, Signal<unknown>>();
  const of = (key: PropertyKey): Signal<unknown> => {
    const found = signals.get(key) ?? signal<unknown>(Reflect.get(initial, key));
    signals.set(key, found);
    return found;
  };
  return {
    values: new Proxy({ ...initial }, { get: (_, key) => of(key).value }),
    assign: (patch) =>
      batch(() => {
        for (const [key, value] of Object.entries(patch)) of(key).value = value;
      }),
  };
}

/** The fields of `next` that are not the very values in `previous`. */
export function difference<T extends object>(previous: Partial<T>, next: T): Partial<T> {
  const changed = Object.entries(next).filter(([key, value]) => previous[key as keyof T] !== value);
  return Object.fromEntries(changed) as Partial<T>;
}
