import type { FrameView } from "../../../../js/wasm/tropiscope.js";
import { pruningHalfspaces, visibleAreaFor } from "../../../wasm/tropiscope.js";
import { commit } from "../../workspace/store";

/** Opens the constraints b ≤ z ≤ η of a frame with two survivors in the Algebra view. */
export function showAsHalfspaces({ sides, eta }: FrameView): void {
  const [first, second] = sides.slice(0, 2).sort((a, b) => a.state - b.state);
  if (!first || !second) return;
  const halfspaces = pruningHalfspaces(first.cost, second.cost, eta);
  commit({
    halfspaces,
    visibleArea: visibleAreaFor(halfspaces),
    view: "algebra",
    topic: "halfspaces",
  });
}
