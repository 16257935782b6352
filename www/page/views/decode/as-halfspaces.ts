// Links the Decode view to the Geometry view, by showing a frame's pruning polytope as an
// intersection of tropical halfspaces. The polytope is the box of points z with b ≤ z ≤ η, where b
// holds the survivors' costs and η is the pruning threshold.
import type { FrameView } from "../../../../js/wasm/tropiscope.js";
import { pruningHalfspaces, visibleAreaFor } from "../../../wasm/tropiscope.js";
import { commit } from "../../workspace/store";

/**
 * Opens the polytope of the frame's two cheapest states in the Geometry view, which draws only two
 * dimensions. The state with the lower id gets the first axis.
 */
export function showAsHalfspaces({ states, eta }: FrameView): void {
  const [first, second] = states.slice(0, 2).sort((a, b) => a.state - b.state);
  if (!first || !second) return;
  const halfspaces = pruningHalfspaces(first.cost, second.cost, eta);
  commit({
    halfspaces,
    visibleArea: visibleAreaFor(halfspaces),
    view: "geometry",
    topic: "halfspaces",
  });
}
