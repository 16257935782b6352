// Limits a number to a range.

/** Returns the nearest number to `value` from `min` to `max`, or `min` if `max` is lower. */
export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(value, max));
}
