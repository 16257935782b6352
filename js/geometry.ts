// Tropical geometry over (min, +): polynomials and their curves, halfspaces and convex hulls.
// docs/mathematics.md defines them.
import { core } from "./core.js";
import { createError } from "./errors.js";
import { type Matrix, withMatrix } from "./matrix.js";
import type {
  Halfspace,
  Intersection,
  Root,
  StablePoint,
  TropicalCurve,
} from "./wasm/tropiscope.js";

/** The terms of a polynomial in x and y. The term c + i·x + j·y is `[c, i, j]`. */
type Terms = readonly (readonly number[])[];

/** Returns c, i and j of one term after another. With `numVariables` of 1, each j is 0. */
function flatten(terms: Terms, numVariables: 1 | 2): Float64Array {
  const isTerm = (term: unknown) =>
    Array.isArray(term) &&
    term.length === numVariables + 1 &&
    Array.from(term).every((value) => typeof value === "number");
  if (!Array.isArray(terms) || !Array.from(terms).every(isTerm)) {
    const form = numVariables === 1 ? "[c, k]" : "[c, i, j]";
    throw createError(
      "invalid-option",
      `The terms must be an array of ${form}, which are numbers.`,
    );
  }
  return Float64Array.from(terms.flatMap(([c, i, j = 0]) => [c, i, j]));
}

/** Returns the roots of the least of the terms c + k·x, in ascending order. A term is `[c, k]`. */
export function tropicalRoots(terms: Terms): Root[] {
  return core().tropicalRoots(flatten(terms, 1));
}

/** Returns the curve on which two or more terms tie for the least, with its dual subdivision. */
export function tropicalCurve(terms: Terms): TropicalCurve {
  return core().tropicalCurve(flatten(terms, 2));
}

/** Returns the points at which the curves of two polynomials meet stably, sorted by x and then y. */
export function stableIntersection(p: Terms, q: Terms): StablePoint[] {
  return core().stableIntersection(flatten(p, 2), flatten(q, 2));
}

/** Returns y = min(α + x, β), whose graph the paper calls a tropical line. */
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
