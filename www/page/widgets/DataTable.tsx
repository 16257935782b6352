// A plain table with a header row. Plots use it as their text alternative for screen readers.
import type { ComponentChildren } from "preact";

interface Props {
  /** The accessible name, which is not displayed. */
  caption: string;
  columns: string[];
  rows: ComponentChildren[][];
}

export function DataTable({ caption, columns, rows }: Props) {
  return (
    <table class="data" aria-label={caption}>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column} scope="col">
              {column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row}>
            {cells.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
