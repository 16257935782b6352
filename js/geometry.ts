import { core } from "./core.js";
import { type Matrix, withMatrix } from "./matrix.js";
import type { Halfspace, Intersection } from "./wasm/tropiscope.js";

/** y = min(α + x, β). */
export function tropicalLine(alpha: number, beta: number, x: number): number {
  return core().tropicalLine(alpha, beta, x);
}

export function inHalfspace(halfspace: Halfspace, [x1, x2]: readonly [number, number]): boolean {
  return core().inHalfspace(halfspace, x1, x2);
}

/** Whether the points common to the halfspaces are none, and whether they are bounded. */
export function intersect(halfspaces: readonly Halfspace[]): Intersection {
  return core().intersect([...halfspaces]);
}

/** Whether the point is in the tropical convex hull of the rows: whether it is some Aᵀ ⊞ x. */
export function inHull(rows: Matrix, point: readonly number[]): boolean {
  return withMatrix(rows, (raw) => raw.hullContains(Float64Array.from(point)));
}
