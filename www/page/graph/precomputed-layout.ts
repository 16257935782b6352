// Precomputed state positions for the example that the page opens with. They let the first screen
// be drawn without waiting for Graphviz to load.
import type { LayoutCandidates } from "../../messages/layout";
import type { GraphSizes } from "./measure";

/** The example's arcs as `source>target`, sorted. */
const ARCS = "0>0 0>1 0>4 1>1 1>2 2>2 2>3 3>0 4>4 4>5 5>0 5>5";
/** The widest arc label and state name that these positions leave space for, in pixels. */
const MAX_LABEL_WIDTH = 96;
const MAX_NAME_WIDTH = 36;

/** Two alternative placements, each with a centre for the states 0 to 5, at no particular scale. */
const CANDIDATES: LayoutCandidates = {
  freePlacements: [
    { s0: [0, 100], s1: [110, 0], s2: [205, 0], s3: [300, 80], s4: [110, 200], s5: [230, 200] },
    // For a short, wide panel: the states of the two words lie on either side of the start.
    { s0: [190, 50], s1: [310, 0], s2: [440, 0], s3: [400, 100], s4: [50, 0], s5: [0, 100] },
  ],
};

/**
 * Returns the precomputed positions if the graph has the example's arcs and its labels fit. Weights
 * and labels are not compared, so editing one does not move the states.
 */
export function precomputedLayout({ states, arcs }: GraphSizes): LayoutCandidates | undefined {
  const fits =
    states.length === 6 &&
    states.every(({ nameWidth, noteWidth }) => nameWidth <= MAX_NAME_WIDTH && noteWidth === 0) &&
    arcs.every(({ labelWidth }) => labelWidth <= MAX_LABEL_WIDTH);
  const sortedArcs = () => arcs.map(({ source, target }) => `${source}>${target}`).sort();
  // The result is a copy, because layouts are memoised by the identity of this object.
  return fits && sortedArcs().join(" ") === ARCS ? { ...CANDIDATES } : undefined;
}
