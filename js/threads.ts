// Decides how many threads decode a test set, for both the npm package and the web page.

/** Each thread holds its own copy of the graph. All copies together may have this many arcs. */
const MAX_TOTAL_ARCS = 4e7;

/**
 * Returns the number of threads for a graph with `numArcs` arcs. It is at least 1.
 * @internal
 */
export function chooseThreadCount(cores: number, numUtterances: number, numArcs: number): number {
  return Math.max(1, Math.min(cores, numUtterances, Math.floor(MAX_TOTAL_ARCS / numArcs)));
}
