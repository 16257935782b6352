// The Geometry topic "Convex hull". The user adds and drags points, and sees their tropical segments
// and hull. A test point shows whether it is a tropical combination of them.
//
// As in the figure, handle 0 is the test point, and handle n is the nth point.

import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Point } from "../../../messages/workspace";
import { describeHull } from "../../../wasm-geometry/tropiscope.js";
import { Panel } from "../../panels/Panel";
import { keepFormulasWhole } from "../../widgets/format";
import { IconButton } from "../../widgets/IconButton";
import { NumberField } from "../../widgets/NumberField";
import { MAX_COORDINATE, MAX_HULL_POINTS } from "../../workspace/schema";
import { commit, edit, workspace } from "../../workspace/store";
import { currentArea, keepArea, PlanePanel, snappedPoint, steppedPoint } from "./PlanePanel";

const TEST_HANDLE = 0;

function pointOf(handle: number): Point {
  return workspace.hullPoints[handle - 1] ?? workspace.testPoint;
}

function movePoint(handle: number, point: Point): void {
  if (handle === TEST_HANDLE) edit({ testPoint: point });
  else edit({ hullPoints: workspace.hullPoints.with(handle - 1, point) });
}

/** Returns a place in view for the point with this index. Successive places lie along a spiral. */
function freePlace(index: number): Point {
  const { centre, reach } = currentArea() ?? { centre: [0, 0], reach: 1 };
  const [angle, radius] = [2.4 * index, reach * (0.3 + ((0.13 * index) % 0.6))];
  const [x, y] = [centre[0] + radius * Math.cos(angle), centre[1] + radius * Math.sin(angle)];
  return snappedPoint({ x, y, pixel: reach / 300 });
}

interface RowProps {
  handle: number;
  point: Point;
  isSelected: boolean;
  onSelect(handle: number): void;
}

/** Shows one point's coordinates. A drag moves one point, so the other rows are not rendered. */
function PointRow({ handle, point, isSelected, onSelect }: RowProps) {
  const name = handle === TEST_HANDLE ? "the test point" : `point ${handle}`;
  return useMemo(
    () => (
      <tr onFocusIn={() => onSelect(handle)}>
        <th scope="row">
          <label class="check">
            <input
              type="radio"
              name="point"
              aria-label={`Select ${name}`}
              checked={isSelected}
              onChange={() => onSelect(handle)}
            />
            {handle === TEST_HANDLE ? (
              "test"
            ) : (
              <span>
                g<sub>{handle}</sub>
              </span>
            )}
          </label>
        </th>
        {(["x", "y"] as const).map((axis, index) => (
          <td key={axis}>
            <NumberField
              label={`${axis} of ${name}`}
              value={point[index] ?? 0}
              range="from −1,000,000 to 1,000,000"
              accepts={(value) => Math.abs(value) <= MAX_COORDINATE}
              onChange={(value) => movePoint(handle, point.with(index, value) as Point)}
            />
          </td>
        ))}
        <td>
          {handle !== TEST_HANDLE && (
            <IconButton
              icon="close"
              label={`Remove ${name}`}
              onClick={() => commit({ hullPoints: workspace.hullPoints.toSpliced(handle - 1, 1) })}
            />
          )}
        </td>
      </tr>
    ),
    [handle, point, isSelected],
  );
}

export function HullTopic() {
  const { hullPoints: points, testPoint: test } = workspace;
  const selectedHandle = useSignal(TEST_HANDLE);
  // The selected point may have been removed.
  const selected = Math.min(selectedHandle.value, points.length);
  const select = (handle: number) => {
    selectedHandle.value = handle;
  };
  const isFull = points.length >= MAX_HULL_POINTS;
  const add = (point: Point) => {
    if (isFull) return;
    keepArea();
    commit({ hullPoints: [...points, point] });
    select(points.length + 1);
  };
  const titles: [string, string] = ["x", "y"];
  const figure = useMemo(
    () => ({ hull: { points, names: [], test, selected, titles, area: undefined } }),
    [points, test, selected],
  );
  const { summary, verdict, working } = describeHull({ points, names: [], test });
  return (
    <div class="geometry-view with-inputs one-figure">
      <Panel id="points" title="Points" class="column-panel inputs-panel">
        <p class="hint">
          Click the plane to add a point, and drag any point to move it. The point (x, y) stands for
          (0, x, y), up to adding a constant to all three. Here ⊕ is always min. Yellow rings mark
          the points in the test point's combination.
        </p>
        <div class="inputs">
          <table class="coefficients" aria-label="The points">
            <thead>
              <tr>
                <td />
                <th scope="col">x</th>
                <th scope="col">y</th>
                <td />
              </tr>
            </thead>
            <tbody>
              {[test, ...points].map((point, handle) => (
                <PointRow
                  key={handle}
                  handle={handle}
                  point={point}
                  isSelected={handle === selected}
                  onSelect={select}
                />
              ))}
            </tbody>
          </table>
          <button type="button" disabled={isFull} onClick={() => add(freePlace(points.length))}>
            {isFull ? "The limit is 1,000 points" : "Add a point"}
          </button>
        </div>
      </Panel>
      <PlanePanel
        id="convex-hull"
        title="Tropical hull"
        label="The points and their tropical hull; the arrow keys move the selected point"
        figure={figure}
        onPick={(point) =>
          point.target?.handle === undefined
            ? add(snappedPoint(point))
            : select(point.target.handle)
        }
        onDrag={(drag) => {
          const handle = drag.start.target?.handle;
          if (handle === undefined) return;
          select(handle);
          movePoint(handle, snappedPoint(drag));
        }}
        onArrow={(right, up) => movePoint(selected, steppedPoint(pointOf(selected), right, up))}
      >
        {summary} <b>{keepFormulasWhole(verdict)}</b>
        <br />
        {keepFormulasWhole(working)}
      </PlanePanel>
    </div>
  );
}
