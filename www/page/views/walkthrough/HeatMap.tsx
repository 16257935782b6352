import { useMemo, useRef } from "preact/hooks";
import type { Heat, MatrixView } from "../../../../js/wasm/tropiscope.js";
import type { CellId } from "../../../messages/results";
import { viewport } from "../../engine/viewport";
import { focus } from "../../panels/focus";
import { type Place, Plot } from "../../panels/Plot";
import type { Editable } from "../../panels/weight-edits";
import { editCell, probe, probed } from "./probe";

interface Props {
  matrix: MatrixView;
  heat: Heat;
  editable?: Editable;
}

export function HeatMap({ matrix: { entry, rows, columns }, heat, editable }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const [answer, { cells }] = [probed.value, focus.value];
  const figure = useMemo(() => {
    const place = (axis: typeof rows, id: number) =>
      axis?.findIndex(([state]) => state === id) ?? -1;
    const own = answer
      ? [answer.cell, ...answer.arithmetic.operands].filter((cell) => cell?.[0] === entry)
      : [];
    const marked = answer
      ? own.map((cell) => cell?.slice(1))
      : cells.map(([from, to]) => [place(rows, from), place(columns, to)]);
    return {
      heat: {
        heat,
        marked: marked.filter((cell) => cell?.every((index: number) => index >= 0)) as [
          number,
          number,
        ][],
      },
    };
  }, [heat, answer, cells]);

  const within = (index: number, size: number) =>
    Math.max(0, Math.min(Math.floor(index), size - 1));
  const cellAt = (row: number, column: number): CellId | null =>
    entry === undefined ? null : [entry, within(row, heat.rows), within(column, heat.columns)];
  const cellUnder = (place?: Place) => (place ? cellAt(place.y ?? 0, place.x ?? 0) : null);
  const edit = (cell: CellId | null) =>
    cell && box.current && editCell(cell, box.current, editable);
  return (
    <div
      ref={box}
      class={`heat ${heat.columns === 1 ? "column" : ""} ${heat.rows === 1 ? "flat" : ""}`}
    >
      <Plot
        label={`A ${heat.rows} by ${heat.columns} matrix as a heat map; the arrow keys read its entries`}
        figure={figure}
        onPoint={(place) => probe(cellUnder(place))}
        onPick={(place) => edit(cellUnder(place))}
        onEnter={() => edit(viewport.values.probe)}
        onArrow={(right, up) => {
          const [from, row = 0, column = 0] = viewport.values.probe ?? [];
          probe(from === entry ? cellAt(row - up, column + right) : cellAt(0, 0));
        }}
      />
    </div>
  );
}
