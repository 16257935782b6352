// Tropical geometry over (min, +): lines, halfspaces and convex hulls. docs/mathematics.md defines
// them.
import { core } from "./core.js";
import { type Matrix, withMatrix } from "./matrix.js";
import type { Halfspace, Intersection } from "./wasm/tropiscope.js";

/** Returns y = min(α + x, β), the value of a tropical line at `x`. */
export function tropicalLine(alpha: number, beta: number, x: number): number {
  return core().tropicalLine(alpha, beta, x);
}

/** Returns whether a point satisfies min(a₁ + x₁, a₂ + x₂, a₃) ≥ min(b₁ + x₁, b₂ + x₂, b₃). */
export function inHalfspace(halfspace: Halfspace, [x1, x2]: readonly [number, number]): boolean {
  return core().inHalfspace(halfspace, x1, x2);
}

/** Returns whether the intersection of the halfspaces is empty, and whether it is bounded. */
export function intersect(halfspaces: readonly Halfspace[]): Intersection {
  return core().intersect([...halfspaces]);
}

/**
 * Returns whether the point is in the tropical convex hull of the rows of a matrix A, that is,
 * whether it equals the min-plus product of Aᵀ and some vector.
 */
export function inHull(rows: Matrix, point: readonly number[]): boolean {
  return withMatrix(rows, (raw) => raw.hullContains(Float64Array.from(point)));
}
