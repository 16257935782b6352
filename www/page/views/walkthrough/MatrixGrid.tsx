import type { MatrixView } from "../../../../js/wasm/tropiscope.js";
import type { CellId } from "../../../messages/results";
import { short } from "../../../wasm/tropiscope.js";
import { focus, pointing } from "../../panels/focus";
import { ARROWS } from "../../panels/Plot";
import type { Editable } from "../../panels/weight-edits";
import { editCell, isSameCell, probe, probed } from "./probe";

interface Props {
  matrix: MatrixView;
  cells: (number | string)[][];
  editable?: Editable;
}

/** The grid is one tab stop, and the arrow keys move within it. */
export function moveAmongCells(event: KeyboardEvent): void {
  const [arrow, cell] = [ARROWS[event.key], (event.target as Element).closest("td")];
  if (!arrow || !cell) return;
  event.preventDefault();
  const row =
    cell.closest("table")?.rows[(cell.parentElement as HTMLTableRowElement).rowIndex - arrow[1]];
  row?.cells[cell.cellIndex + arrow[0]]?.querySelector("button")?.focus();
}

function Heading({ state: [id, name], scope }: { state: [number, string]; scope: "row" | "col" }) {
  return (
    <th
      scope={scope}
      class={focus.value.states.includes(id) ? "lit" : ""}
      {...pointing(() => ({ states: [id] }))}
    >
      {name}
    </th>
  );
}

export function MatrixGrid({ matrix: { entry, rows, columns }, cells, editable }: Props) {
  const answer = probed.value;
  const classOf = (id: CellId, value: number | string) => {
    const ends = [rows?.[id[1]]?.[0], columns?.[id[2]]?.[0]];
    if (isSameCell(id, answer?.cell)) return "probed";
    if (answer?.arithmetic.operands.some((operand) => isSameCell(operand, id))) return "operand";
    const isLit = columns
      ? focus.value.cells.some((cell) => cell.join() === ends.join())
      : focus.value.states.some((state) => state === ends[0]);
    if (!answer && isLit) return "lit";
    return typeof value === "number" && !Number.isFinite(value) ? "infinite" : "";
  };
  return (
    <table
      class={Math.max(cells.length, columns?.length ?? 0) <= 6 ? "matrix small" : "matrix"}
      onKeyDown={moveAmongCells}
    >
      <thead>
        <tr>
          {rows && <td />}
          {columns ? (
            columns.map((state) => <Heading key={state[0]} state={state} scope="col" />)
          ) : (
            <td />
          )}
        </tr>
      </thead>
      <tbody>
        {cells.map((values, row) => (
          <tr key={row}>
            {rows?.[row] && <Heading state={rows[row]} scope="row" />}
            {values.map((value, column) => {
              const id: CellId = [entry ?? -1, row, column];
              const [enter, leave] = [() => probe(id), () => probe(null)];
              return (
                <td key={column} class={classOf(id, value)}>
                  {typeof value === "string" ? (
                    <span>{value || "·"}</span>
                  ) : (
                    <button
                      type="button"
                      tabIndex={row + column === 0 ? 0 : -1}
                      onPointerEnter={enter}
                      onFocus={enter}
                      onPointerLeave={(event) => event.pointerType === "mouse" && leave()}
                      onBlur={leave}
                      onClick={(event) => editCell(id, event.currentTarget, editable)}
                    >
                      {short(value)}
                    </button>
                  )}
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
