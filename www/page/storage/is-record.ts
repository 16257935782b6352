// A type guard for reading stored JSON whose shape has not been validated yet.

/** Returns whether the value is an object other than null or an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
