// Matrix algebra over the tropical semiring, on plain arrays of rows. In the comments, ⊞ is the
// min-plus matrix product and ∧ is the entrywise minimum.
import { core } from "./core.js";
import { createError } from "./errors.js";
import { useAndFree } from "./handle.js";
import type { Eigenvalue, WasmMatrix } from "./wasm/tropiscope.js";

/** A matrix as an array of rows of weights. Infinity means that there is no arc. */
export type Matrix = number[][];

/**
 * Copies a matrix into the core, calls `use` with the copy, and frees the copy. With `isMaxPlus`,
 * the matrix may hold −Infinity, which is the zero of the (max, +) semiring.
 * @internal
 */
export function withMatrix<T>(
  rows: Matrix,
  use: (raw: WasmMatrix) => T,
  { isMaxPlus = false } = {},
): T {
  const columns = rows?.[0]?.length ?? 0;
  if (!Array.isArray(rows) || rows.some((row) => row?.length !== columns)) {
    throw createError("mismatch", "A matrix must be an array of rows of equal length.");
  }
  const cells = new Float64Array(rows.length * columns);
  for (const [index, row] of rows.entries()) cells.set(row, index * columns);
  return useAndFree(new (core().WasmMatrix)(cells, rows.length, isMaxPlus), use);
}

/**
 * Copies a matrix out of the core, and frees it there.
 * @internal
 */
export function toRows(matrix: WasmMatrix): Matrix {
  const [cells, rows] = useAndFree(matrix, (raw) => [raw.cells(), raw.rows] as const);
  const columns = cells.length / rows;
  return Array.from({ length: rows }, (_, row) => {
    // This is a plain loop because Array.from goes through an iterator and takes ten times as long.
    const values = new Array<number>(columns);
    for (let column = 0; column < columns; column++)
      values[column] = cells[row * columns + column] as number;
    return values;
  });
}

/** Returns whether a matrix holds −Infinity. A malformed matrix is left to `withMatrix`. */
const hasMinusInfinity = (rows: Matrix) =>
  rows?.some?.((row) => row?.includes?.(Number.NEGATIVE_INFINITY));

/** Returns the min-plus product A ⊞ B, whose entry (i, j) is the least Aᵢₖ + Bₖⱼ. */
export function minPlus(a: Matrix, b: Matrix): Matrix {
  return toRows(withMatrix(a, (left) => withMatrix(b, (right) => left.minPlus(right))));
}

/**
 * Returns the max-plus product A ⊞′ B, whose entry (i, j) is the greatest Aᵢₖ + Bₖⱼ. Here −Infinity
 * means that there is no arc.
 */
export function maxPlus(a: Matrix, b: Matrix): Matrix {
  const multiplyByB = (left: WasmMatrix) =>
    withMatrix(b, (right) => left.maxPlus(right), { isMaxPlus: hasMinusInfinity(b) });
  return toRows(withMatrix(a, multiplyByB, { isMaxPlus: hasMinusInfinity(a) }));
}

/**
 * Returns Γ(A) = A ∧ A² ∧ … ∧ Aⁿ, the shortest distances over paths of at least one arc. Throws on
 * a negative cycle.
 */
export function gamma(a: Matrix): Matrix {
  return toRows(withMatrix(a, (raw) => raw.gamma()));
}

/**
 * Returns Δ(A) = I ∧ Γ(A), the shortest distances over all paths, the empty one included. Throws on
 * a negative cycle.
 */
export function delta(a: Matrix): Matrix {
  return toRows(withMatrix(a, (raw) => raw.delta()));
}

/** Returns Aᵏ, the shortest distances over paths of exactly `k` arcs. */
export function power(a: Matrix, k: number): Matrix {
  return toRows(withMatrix(a, (raw) => raw.power(k)));
}

/**
 * Returns the minimum cycle mean of each strongly connected component that has a cycle, in
 * ascending order.
 */
export function eigenvalues(a: Matrix): Eigenvalue[] {
  return withMatrix(a, (raw) => raw.eigenvalues());
}
