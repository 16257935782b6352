// A heat map of a matrix that is too large to show as numbers. As in a table, the user can inspect
// an entry's arithmetic or edit its weight, with the pointer or the keyboard.

import { useMemo, useRef } from "preact/hooks";
import type { MatrixView, PooledMatrix } from "../../../../js/wasm/tropiscope.js";
import type { CellId } from "../../../messages/results";
import { viewParameters } from "../../engine/view-parameters.js";
import { focus } from "../../panels/focus";
import { Plot, type PlotPoint } from "../../panels/Plot";
import type { EditTarget } from "../../panels/weight-edits";
import { clamp } from "../../widgets/clamp";
import { editCell, inspectCell, inspectedCell } from "./inspected-cell";

interface Props {
  matrix: MatrixView;
  /**
   * The values to shade. In a very large matrix, each is the minimum of a square block, but `rows`
   * and `columns` still count those of the whole matrix.
   */
  heat: PooledMatrix;
  /** Whether an edited weight goes to the model or the user's matrix. If absent, none is editable. */
  editTarget?: EditTarget;
}

/**
 * Shows the heat map. It marks the inspected cell and that cell's operands or, if no cell is being
 * inspected, the cells of the arcs that are hovered or focused in another panel.
 */
export function MatrixHeatMap({
  matrix: { id: matrixId, rows, columns },
  heat,
  editTarget,
}: Props) {
  const container = useRef<HTMLDivElement>(null);
  const inspected = inspectedCell.value;
  const { cells: focusedArcs } = focus.value;
  const figure = useMemo(() => {
    const indexOf = (axis: typeof rows, id: number) =>
      axis?.findIndex(([state]) => state === id) ?? -1;
    // A cell's id is [matrix id, row, column], and the figure takes [row, column].
    const cells = inspected
      ? [inspected.cell, ...inspected.arithmetic.operands].flatMap((cell) =>
          cell && cell[0] === matrixId ? [cell.slice(1)] : [],
        )
      : focusedArcs.map(([from, to]) => [indexOf(rows, from), indexOf(columns, to)]);
    const marked = cells.filter((cell) => cell.every((index) => index >= 0));
    return { heat: { heat, marked: marked as [number, number][] } };
  }, [heat, inspected, focusedArcs]);

  const clampIndex = (index: number, size: number) => clamp(Math.floor(index), 0, size - 1);
  const cellAt = (row: number, column: number): CellId | null =>
    matrixId === undefined
      ? null
      : [matrixId, clampIndex(row, heat.rows), clampIndex(column, heat.columns)];
  const cellUnder = (point?: PlotPoint) => (point ? cellAt(point.y ?? 0, point.x ?? 0) : null);
  const edit = (cell: CellId | null) =>
    cell && container.current && editCell(cell, container.current, editTarget);
  return (
    <div
      ref={container}
      class={`heat ${heat.columns === 1 ? "column" : ""} ${heat.rows === 1 ? "flat" : ""}`}
    >
      <Plot
        label={`A ${heat.rows} by ${heat.columns} matrix as a heat map; the arrow keys read its entries`}
        figure={figure}
        onPoint={(point) => inspectCell(cellUnder(point))}
        onPick={(point) => edit(cellUnder(point))}
        // Keys use the inspected cell's id, which does not wait for the worker as `inspected` does.
        onEnter={() => edit(viewParameters.values.inspectedCellId)}
        onArrow={(right, up) => {
          const [inspectedId, row = 0, column = 0] = viewParameters.values.inspectedCellId ?? [];
          inspectCell(inspectedId === matrixId ? cellAt(row - up, column + right) : cellAt(0, 0));
        }}
      />
    </div>
  );
}
