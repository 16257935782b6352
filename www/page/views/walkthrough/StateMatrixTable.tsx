// A matrix of a scene's equation, shown as a table whose rows and columns are states. Hovering over
// an entry shows its arithmetic, and clicking one of the machine's own weights edits it.
//
// A scene is one moment of an algorithm, as the engine recorded it. Three CSS classes mark cells:
// `probed` is the inspected entry, `operand` is an entry that it was computed from, and `lit` is a
// state or arc that is hovered in any panel.

import type { MatrixView } from "../../../../js/wasm/tropiscope.js";
import type { CellId } from "../../../messages/results";
import { focus, focusHandlers } from "../../panels/focus";
import type { EditTarget } from "../../panels/weight-edits";
import { CellButton, MatrixTable } from "./equation-markup";
import { editCell, inspectCell, inspectedCell, isSameCell } from "./inspected-cell";

interface Props {
  matrix: MatrixView;
  /** The entries by row: weights, or arc labels for a matrix of labels. */
  cells: (number | string)[][];
  /** Which of the user's texts an edited weight is written to. Without it, none can be edited. */
  editTarget?: EditTarget;
}

/** Shows a state's name as a row or column header. Hovering highlights the state in every panel. */
function StateHeader({
  state: [id, name],
  scope,
}: {
  state: [number, string];
  scope: "row" | "col";
}) {
  return (
    <th
      scope={scope}
      class={focus.value.states.includes(id) ? "lit" : ""}
      {...focusHandlers(() => ({ states: [id] }))}
    >
      {name}
    </th>
  );
}

/** Shows the table. A column vector has no `columns`, and a row vector has no `rows`. */
export function StateMatrixTable({
  matrix: { id: matrixId, rows, columns },
  cells,
  editTarget,
}: Props) {
  const inspected = inspectedCell.value;
  const classOf = (id: CellId, value: number | string) => {
    if (isSameCell(id, inspected?.cell)) return "probed";
    if (inspected?.arithmetic.operands.some((operand) => isSameCell(operand, id))) return "operand";
    const [, row, column] = id;
    const [source] = rows?.[row] ?? [];
    const [target] = columns?.[column] ?? [];
    // The entry is highlighted if its arc, or its state in a vector, is hovered in any panel.
    const isFocused = columns
      ? focus.value.cells.some(([from, to]) => from === source && to === target)
      : focus.value.states.some((state) => state === source);
    if (!inspected && isFocused) return "lit";
    return typeof value === "number" && !Number.isFinite(value) ? "infinite" : "";
  };
  const header = (
    <>
      {rows && <td />}
      {columns?.map((state) => <StateHeader key={state[0]} state={state} scope="col" />) ?? <td />}
    </>
  );
  return (
    <MatrixTable size={Math.max(cells.length, columns?.length ?? 0)} header={header}>
      {cells.map((values, row) => (
        <tr key={row}>
          {rows?.[row] && <StateHeader state={rows[row]} scope="row" />}
          {values.map((value, column) => {
            // A matrix of labels has no id, since it is not computed and cannot be inspected.
            const id: CellId = [matrixId ?? -1, row, column];
            return (
              <td key={column} class={classOf(id, value)}>
                {typeof value === "string" ? (
                  <span>{value || "·"}</span>
                ) : (
                  <CellButton
                    value={value}
                    isFirst={row === 0 && column === 0}
                    onHover={(isInside) => inspectCell(isInside ? id : null)}
                    onClick={(button) => editCell(id, button, editTarget)}
                  />
                )}
              </td>
            );
          })}
        </tr>
      ))}
    </MatrixTable>
  );
}
