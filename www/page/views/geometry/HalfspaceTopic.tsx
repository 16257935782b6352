// The Geometry topic "Halfspaces". A tropical halfspace T(a, b) is the set of points with
// min(a₁ + x₁, a₂ + x₂, a₃) ≥ min(b₁ + x₁, b₂ + x₂, b₃). The user edits or drags several halfspaces
// and sees whether their intersection is bounded, which makes it a tropical polytope.
//
// A halfspace's apex is the corner of its boundary, and is the handle by which it is dragged.

import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Halfspace } from "../../../../js/wasm/tropiscope.js";
import { apex, intersect, translated, visibleAreaFor } from "../../../wasm/tropiscope.js";
import { isStale, results } from "../../engine/results";
import { GeometryPlot } from "../../panels/GeometryPlot";
import { Panel } from "../../panels/Panel";
import { Divider } from "../../widgets/Divider";
import { IconButton } from "../../widgets/IconButton";
import { NumberField } from "../../widgets/NumberField";
import { Tex } from "../../widgets/Tex";
import { MAX_HALFSPACES } from "../../workspace/schema";
import { commit, edit, navigate, workspace } from "../../workspace/store";
import { KEY_STEP, LinePanel, roundToTenths } from "../algebra/LinePanel";
import { showAsHalfspaces } from "../decode/as-halfspaces";

const INF = Number.POSITIVE_INFINITY;
/** The bound on a finite coefficient's magnitude, which keeps sums from overflowing. */
const MAX_MAGNITUDE = 1e100;
/** The six coefficients, a₁ to b₃: each one's side of the inequality, index and display name. */
const COEFFICIENTS = (["a", "b"] as const).flatMap((side) =>
  ([0, 1, 2] as const).map((term) => ({ side, term, name: side + "₁₂₃"[term] })),
);

/** Returns a sentence that says whether the intersection is empty, bounded or unbounded. */
function describeIntersection(halfspaces: Halfspace[]): string {
  const { empty, bounded } = intersect(halfspaces);
  if (empty) return "The intersection is empty: no point is in all of them.";
  return bounded
    ? "The intersection is bounded, so it is a tropical polytope."
    : "The intersection is unbounded, so it is not a polytope.";
}

function replaceHalfspace(index: number, halfspace: Halfspace): void {
  edit({ halfspaces: workspace.halfspaces.with(index, halfspace) });
}

/** Shows an editable row of coefficients for each halfspace. `selected` is a row's index. */
function CoefficientTable({
  selected,
  onSelect,
}: {
  selected: number;
  onSelect(index: number): void;
}) {
  const { halfspaces } = workspace;
  return (
    <table class="coefficients">
      <thead>
        <tr>
          <td />
          {COEFFICIENTS.map(({ name }) => (
            <th key={name} scope="col">
              {name}
            </th>
          ))}
          <td />
        </tr>
      </thead>
      <tbody>
        {halfspaces.map((halfspace, index) => (
          <tr key={index} onFocusIn={() => onSelect(index)}>
            <th scope="row">
              <label class="check">
                <input
                  type="radio"
                  name="halfspace"
                  aria-label={`Halfspace ${index + 1}`}
                  checked={index === selected}
                  onChange={() => onSelect(index)}
                />
                {index + 1}
              </label>
            </th>
            {COEFFICIENTS.map(({ side, term, name }) => (
              <td key={name}>
                <NumberField
                  label={`${name} of halfspace ${index + 1}`}
                  value={halfspace[side][term]}
                  range="a number or ∞"
                  accepts={(value) => value === INF || Math.abs(value) < MAX_MAGNITUDE}
                  onChange={(value) =>
                    replaceHalfspace(index, {
                      ...halfspace,
                      [side]: halfspace[side].with(term, value),
                    })
                  }
                />
              </td>
            ))}
            <td>
              <IconButton
                icon="close"
                label={`Remove halfspace ${index + 1}`}
                onClick={() => commit({ halfspaces: halfspaces.toSpliced(index, 1) })}
              />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Shows the paper's line beside the plot of the halfspaces and their coefficients. */
export function HalfspaceTopic() {
  const { halfspaces, visibleArea } = workspace;
  const selectedIndex = useSignal(0);
  // The index is clamped, because the selected halfspace may have been removed.
  const selected = Math.max(0, Math.min(selectedIndex.value, halfspaces.length - 1));
  const select = (index?: number) => {
    selectedIndex.value = index ?? selected;
  };
  const figure = useMemo(
    () => ({
      halfspaces: {
        halfspaces: halfspaces.map(({ a, b }): [typeof a, typeof b] => [a, b]),
        selected,
        visibleArea,
      },
    }),
    [halfspaces, selected, visibleArea],
  );
  /**
   * Translates a halfspace by the offset that `offsetFrom` computes from the position of its apex.
   */
  const moveHalfspace = (index: number, offsetFrom: (x: number, y: number) => [number, number]) => {
    const halfspace = halfspaces[index];
    if (!halfspace) return;
    const [x = 0, y = 0] = apex(halfspace, visibleArea);
    replaceHalfspace(index, translated(halfspace, ...offsetFrom(x, y)));
  };
  /** Adds and selects a halfspace whose apex is at the centre of the plot. */
  const addHalfspace = () => {
    const halfspace = translated(
      { a: [0, INF, INF], b: [INF, 0, 0] },
      roundToTenths(visibleArea.centre[0]),
      roundToTenths(visibleArea.centre[1]),
    );
    commit({ halfspaces: [...halfspaces, halfspace] });
    select(halfspaces.length);
  };
  // A decoded frame's pruning constraints keep each survivor's coordinate between its cost and the
  // pruning threshold. They are halfspaces of the plane if the frame has two survivors.
  const frame = isStale("frame") ? undefined : results.frame;
  return (
    <div class="halfspace-view">
      <LinePanel />
      <Panel
        id="halfspaces"
        title="Halfspaces"
        class="column-panel"
        aside={
          <Tex>
            {"\\min(a_1 + x_1,\\ a_2 + x_2,\\ a_3) \\ge \\min(b_1 + x_1,\\ b_2 + x_2,\\ b_3)"}
          </Tex>
        }
      >
        <GeometryPlot
          class="draggable"
          label="The halfspaces and their intersection; the arrow keys move the selected one"
          figure={figure}
          onPick={({ target }) => select(target?.handle)}
          onDrag={({ start, x = 0, y = 0 }) => {
            if (start.target?.handle === undefined) return;
            select(start.target.handle);
            moveHalfspace(start.target.handle, (fromX, fromY) => [
              roundToTenths(x) - fromX,
              roundToTenths(y) - fromY,
            ]);
          }}
          onArrow={(right, up) => moveHalfspace(selected, () => [right * KEY_STEP, up * KEY_STEP])}
        />
        <CoefficientTable selected={selected} onSelect={select} />
        <div class="row">
          <button
            type="button"
            disabled={halfspaces.length >= MAX_HALFSPACES}
            onClick={addHalfspace}
          >
            Add a halfspace
          </button>
          <button
            type="button"
            onClick={() => navigate({ visibleArea: visibleAreaFor(halfspaces) })}
          >
            Fit the view
          </button>
          {frame?.survivors === 2 ? (
            <button type="button" onClick={() => showAsHalfspaces(frame)}>
              Use frame {frame.frame}'s pruning constraints
            </button>
          ) : (
            <span class="hint">A frame with two survivors can be brought here from Decode.</span>
          )}
        </div>
        <p class="sentence" aria-live="polite" data-testid="verdict">
          {describeIntersection(halfspaces)} It is blue; any more of the selected halfspace is grey.
        </p>
      </Panel>
      <Divider kind="column" tracks={[1, 2]} />
    </div>
  );
}
