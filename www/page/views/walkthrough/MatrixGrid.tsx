// A matrix of a scene's equation, shown as a table whose rows and columns are states. Hovering over
// an entry shows its arithmetic, and clicking one of the machine's own weights edits it.

import type { MatrixView } from "../../../../js/wasm/tropiscope.js";
import type { CellId } from "../../../messages/results";
import { focus, focusHandlers } from "../../panels/focus";
import type { EditTarget } from "../../panels/weight-edits";
import { CellButton, MatrixTable } from "./equation-parts";
import { editCell, inspectCell, inspectedCell, isSameCell } from "./inspected-cell";

interface Props {
  matrix: MatrixView;
  /** The entries by row: weights, or arc labels for a matrix of labels. */
  cells: (number | string)[][];
  /** The text that receives an edited weight. Without it, weights are read-only. */
  editable?: EditTarget;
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
export function MatrixGrid({ matrix: { entry: matrixId, rows, columns }, cells, editable }: Props) {
  const inspected = inspectedCell.value;
  const classOf = (id: CellId, value: number | string) => {
    if (isSameCell(id, inspected?.cell)) return "probed";
    if (inspected?.arithmetic.operands.some((operand) => isSameCell(operand, id))) return "operand";
    const [, row, column] = id;
    const source = rows?.[row]?.[0];
    const target = columns?.[column]?.[0];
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
            const id: CellId = [matrixId ?? -1, row, column];
            return (
              <td key={column} class={classOf(id, value)}>
                {typeof value === "string" ? (
                  <span>{value || "·"}</span>
                ) : (
                  <CellButton
                    value={value}
                    isFirst={row + column === 0}
                    onHover={(isInside) => inspectCell(isInside ? id : null)}
                    onClick={(button) => editCell(id, button, editable)}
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
