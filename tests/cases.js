// Small sets of files with their right results, for the tests of each way in.
import { readFileSync } from "node:fs";

export const CASES = JSON.parse(
  readFileSync(new URL("fixtures/cases.json", import.meta.url), "utf8"),
);

/** Returns every order of a few items, or of more items the given order and its reverse. */
export function orders(items) {
  if (items.length > 3) return [items, items.toReversed()];
  if (items.length === 0) return [[]];
  return items.flatMap((first, at) =>
    orders(items.toSpliced(at, 1)).map((rest) => [first, ...rest]),
  );
}
