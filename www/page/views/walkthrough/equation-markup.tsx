// The markup that the two kinds of Equation panel share: the one for matrix algorithms
// (`EquationPanel`), and the one for operations that make new states (`ConstructionPanels`).

import type { ComponentChildren } from "preact";
import type { Results } from "../../../messages/results";
import { formatShort } from "../../../wasm/tropiscope.js";
import { Panel } from "../../panels/Panel";
import { ARROW_DIRECTIONS } from "../../widgets/keys";
import { Tex } from "../../widgets/Tex";

/** A matrix with at most this many rows and columns gets the style for small matrices. */
const MAX_SMALL_SIZE = 6;

interface ShellProps {
  /** The equation, in TeX. */
  equation: string | undefined;
  /** The engine result that the panel shows. The panel dims while that result is stale. */
  resultName: keyof Results;
  children: ComponentChildren;
}

/** Shows the Equation panel, with the equation beside its title and `children` as its body. */
export function EquationShell({ equation, resultName, children }: ShellProps) {
  const aside = <span class="equation">{equation !== undefined && <Tex>{equation}</Tex>}</span>;
  return (
    <Panel
      id="equation"
      title="Equation"
      class="equation-panel"
      resultName={resultName}
      aside={aside}
    >
      {children}
    </Panel>
  );
}

/** Shows an operator or an equals sign between two matrices. */
export function Operator({ tex }: { tex: string }) {
  return (
    <span class="sign">
      <Tex>{tex}</Tex>
    </span>
  );
}

/** Moves the keyboard focus to the neighbouring cell when an arrow key is pressed. */
function moveAmongCells(event: KeyboardEvent): void {
  const arrow = ARROW_DIRECTIONS[event.key];
  const cell = (event.target as Element).closest("td");
  if (!arrow || !cell) return;
  event.preventDefault();
  const [right, up] = arrow;
  const { rowIndex } = cell.parentElement as HTMLTableRowElement;
  const row = cell.closest("table")?.rows[rowIndex - up];
  row?.cells[cell.cellIndex + right]?.querySelector("button")?.focus();
}

interface TableProps {
  /** The number of rows or of columns, whichever is greater. */
  size: number;
  /** The cells of the header row. */
  header: ComponentChildren;
  /** The rows of the body. */
  children: ComponentChildren;
}

/** Shows a matrix as a table that is one tab stop. The arrow keys move among its cells. */
export function MatrixTable({ size, header, children }: TableProps) {
  return (
    <table class={size <= MAX_SMALL_SIZE ? "matrix small" : "matrix"} onKeyDown={moveAmongCells}>
      <thead>
        <tr>{header}</tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

interface CellProps {
  value: number;
  /** Whether this is the top left cell, which is the table's tab stop. */
  isFirst: boolean;
  /** Called with true when the pointer or the focus enters the cell, and false when it leaves. */
  onHover(isInside: boolean): void;
  onClick?(button: Element): void;
}

/** Shows one number of a matrix. A tapped cell stays hovered after the finger lifts. */
export function CellButton({ value, isFirst, onHover, onClick }: CellProps) {
  return (
    <button
      type="button"
      tabIndex={isFirst ? 0 : -1}
      onPointerEnter={() => onHover(true)}
      onFocus={() => onHover(true)}
      onPointerLeave={(event) => event.pointerType === "mouse" && onHover(false)}
      onBlur={() => onHover(false)}
      onClick={(event) => onClick?.(event.currentTarget)}
    >
      {formatShort(value)}
    </button>
  );
}
