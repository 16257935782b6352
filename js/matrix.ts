import { core } from "./core.js";
import type { Eigenvalue } from "./wasm/tropiscope.js";

/** Rows of weights, with Infinity for "no arc". */
export type Matrix = number[][];

/** A ⊞ B: entry (i, j) is the least Aᵢₖ + Bₖⱼ. */
export function minPlus(a: Matrix, b: Matrix): Matrix {
  return core().minPlus(a, b);
}

/** A ⊞′ B: entry (i, j) is the greatest Aᵢₖ + Bₖⱼ. Here −Infinity is "no arc". */
export function maxPlus(a: Matrix, b: Matrix): Matrix {
  return core().maxPlus(a, b);
}

/** Γ(A) = A ∧ A² ∧ … ∧ Aⁿ. Throws on a negative cycle. */
export function gamma(a: Matrix): Matrix {
  return core().gamma(a);
}

/** Δ(A) = I ∧ Γ(A). Throws on a negative cycle. */
export function delta(a: Matrix): Matrix {
  return core().delta(a);
}

/** Aᵏ: the best paths of exactly `k` arcs. */
export function power(a: Matrix, k: number): Matrix {
  return core().power(a, k);
}

/** The least cycle mean of each strongly connected component that has a cycle, least first. */
export function eigenvalues(a: Matrix): Eigenvalue[] {
  return core().eigenvalues(a);
}
