import { core } from "./core.js";
import { failure } from "./errors.js";
import { borrowing } from "./handle.js";
import type { Eigenvalue, WasmMatrix } from "./wasm/tropiscope.js";

/** Rows of weights, with Infinity for "no arc". */
export type Matrix = number[][];

/** @internal */
export function withMatrix<T>(rows: Matrix, use: (raw: WasmMatrix) => T, isDual = false): T {
  const columns = rows?.[0]?.length ?? 0;
  if (!Array.isArray(rows) || rows.some((row) => row?.length !== columns)) {
    throw failure("mismatch", "A matrix must be an array of rows of equal length.");
  }
  const cells = new Float64Array(rows.length * columns);
  for (const [index, row] of rows.entries()) cells.set(row, index * columns);
  return borrowing(new (core().WasmMatrix)(cells, rows.length, isDual), use);
}

/** @internal */
export function toRows(matrix: WasmMatrix): Matrix {
  const [cells, rows] = borrowing(matrix, (raw) => [raw.cells(), raw.rows] as const);
  const columns = cells.length / rows;
  return Array.from({ length: rows }, (_, row) => {
    // A loop, because Array.from goes through an iterator and takes ten times as long.
    const values = new Array<number>(columns);
    for (let column = 0; column < columns; column++)
      values[column] = cells[row * columns + column] as number;
    return values;
  });
}

const hasMinusInfinity = (rows: Matrix) =>
  rows?.some?.((row) => row?.includes?.(Number.NEGATIVE_INFINITY));

/** A ⊞ B: entry (i, j) is the least Aᵢₖ + Bₖⱼ. */
export function minPlus(a: Matrix, b: Matrix): Matrix {
  return toRows(withMatrix(a, (left) => withMatrix(b, (right) => left.minPlus(right))));
}

/** A ⊞′ B: entry (i, j) is the greatest Aᵢₖ + Bₖⱼ. Here −Infinity is "no arc". */
export function maxPlus(a: Matrix, b: Matrix): Matrix {
  return toRows(
    withMatrix(
      a,
      (left) => withMatrix(b, (right) => left.maxPlus(right), hasMinusInfinity(b)),
      hasMinusInfinity(a),
    ),
  );
}

/** Γ(A) = A ∧ A² ∧ … ∧ Aⁿ. Throws on a negative cycle. */
export function gamma(a: Matrix): Matrix {
  return toRows(withMatrix(a, (raw) => raw.gamma()));
}

/** Δ(A) = I ∧ Γ(A). Throws on a negative cycle. */
export function delta(a: Matrix): Matrix {
  return toRows(withMatrix(a, (raw) => raw.delta()));
}

/** Aᵏ: the best paths of exactly `k` arcs. */
export function power(a: Matrix, k: number): Matrix {
  return toRows(withMatrix(a, (raw) => raw.power(k)));
}

/** The least cycle mean of each strongly connected component that has a cycle, least first. */
export function eigenvalues(a: Matrix): Eigenvalue[] {
  return withMatrix(a, (raw) => raw.eigenvalues());
}
