// Lets a callback that is set up once, such as an event listener, read a component's current
// values.
import { useRef } from "preact/hooks";

/** Returns a ref that always holds the value from the most recent render. */
export function useLatest<T>(value: T): { current: T } {
  const latest = useRef(value);
  latest.current = value;
  return latest;
}
