// The walkthrough of a construction, which is an operation that makes new states: composition,
// determinization or minimization. The engine records the algorithm as a sequence of scenes. The
// panels show the current scene's arithmetic above, and the operands and the growing result below.

import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type {
  ConstructionScene,
  LabelledMatrix,
  ScenePicture,
  SubsetPlot,
} from "../../../../js/wasm/tropiscope.js";
import type { Construction } from "../../../messages/workspace";
import { formatShort } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { GraphPanel } from "../../graph/GraphPanel";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { Transport } from "../../panels/Transport";
import { DataTable } from "../../widgets/DataTable";
import { Divider } from "../../widgets/Divider";
import { SCROLLABLE } from "../../widgets/keys";
import { Legend } from "../../widgets/Legend";
import { Tex } from "../../widgets/Tex";
import { nameOf } from "../../workspace/chain";
import { chainInfo, navigate, workspace } from "../../workspace/store";
import { CellButton, EquationShell, MatrixTable, Operator } from "./equation-markup";

const RESULT_TITLES = { compose: "A ∘ B", determinize: "Determinized", minimize: "Minimized" };

/** A cell of the scene's equation: its matrix's index among the items, its row and its column. */
type CellAddress = [item: number, row: number, column: number];

interface MatrixProps {
  /**
   * The matrix, which is a vector if it has no `columns`. A cell is a value with its arithmetic.
   */
  matrix: LabelledMatrix;
  /** The hovered cell, if it is in this matrix. */
  hoveredCell: [row: number, column: number] | undefined;
  /** Called with the cell that the pointer or focus enters, and with nothing when it leaves. */
  onHoverCell(cell?: [row: number, column: number]): void;
}

/** Shows one matrix or vector of the equation, captioned with its name and its arc labels. */
function MatrixFigure({
  matrix: { name, labels, rows, columns, cells },
  hoveredCell,
  onHoverCell,
}: MatrixProps) {
  const classOf = (value: number, cell: number[]) => {
    // "probed" is the CSS class of the hovered cell.
    if (cell.join() === hoveredCell?.join()) return "probed";
    return Number.isFinite(value) ? "" : "infinite";
  };
  const header = (
    <>
      <td />
      {columns.length === 0 && <td />}
      {columns.map((column, index) => (
        <th key={index} scope="col">
          {column}
        </th>
      ))}
    </>
  );
  return (
    <figure>
      <figcaption>
        <Tex>{name}</Tex>
        {labels && <span class="hint"> [{labels}]</span>}
      </figcaption>
      <MatrixTable size={Math.max(rows.length, columns.length)} header={header}>
        {cells.map((values, row) => (
          <tr key={row}>
            <th scope="row">{rows[row]}</th>
            {values.map(([value], column) => (
              <td key={column} class={classOf(value, [row, column])}>
                <CellButton
                  value={value}
                  isFirst={row === 0 && column === 0}
                  onHover={(isInside) => onHoverCell(isInside ? [row, column] : undefined)}
                />
              </td>
            ))}
          </tr>
        ))}
      </MatrixTable>
    </figure>
  );
}

/**
 * Shows the scene's equation with either a table of its arithmetic or its matrices. Hovering over a
 * matrix entry shows how that entry was computed.
 */
function ArithmeticPanel({ scene: { equation, items, table } }: { scene: ConstructionScene }) {
  const hoveredCell = useSignal<CellAddress | undefined>(undefined);
  const [hoveredIndex = -1, row = 0, column = 0] = hoveredCell.value ?? [];
  const hoveredItem = items[hoveredIndex];
  const matrix = hoveredItem && "matrix" in hoveredItem ? hoveredItem.matrix : undefined;
  const [, arithmetic] = matrix?.cells[row]?.[column] ?? [];
  return (
    <EquationShell equation={equation} resultName="constructionScene">
      {table ? (
        <div class="workings" {...SCROLLABLE}>
          <DataTable caption="The arithmetic of this step" {...table} />
          {table.rows.length === 0 && <p class="empty">None.</p>}
        </div>
      ) : (
        <>
          <div class="matrices grids" {...SCROLLABLE}>
            {items.map((item, index) =>
              "matrix" in item ? (
                <MatrixFigure
                  key={index}
                  matrix={item.matrix}
                  hoveredCell={index === hoveredIndex ? [row, column] : undefined}
                  onHoverCell={(cell) => {
                    hoveredCell.value = cell && [index, ...cell];
                  }}
                />
              ) : (
                <Operator key={index} tex={item.operator} />
              ),
            )}
          </div>
          <p class="working" aria-live="polite">
            {matrix && arithmetic ? (
              <>
                <Tex>{matrix.name}</Tex> at{" "}
                {[matrix.rows[row], matrix.columns[column]].filter(Boolean).join(" and ")}:{" "}
                <span data-testid="arithmetic">{arithmetic}</span>
              </>
            ) : (
              <span class="hint">Point at an entry to see its arithmetic.</span>
            )}
          </p>
        </>
      )}
    </EquationShell>
  );
}

/**
 * Plots the subsets that determinization has built so far. A subset's residual weights x at three
 * states of the operand are drawn as the point (x₂ − x₁, x₃ − x₁). A subset that lacks some of the
 * three lies at infinity. With a beam θ, the subsets that lose nothing to pruning fill a hexagon.
 */
function SubsetPlanePanel({ view }: { view: SubsetPlot }) {
  const figure = useMemo(() => ({ subsets: { view } }), [view]);
  const subsets = view.vectors.slice(0, view.built);
  const isAtInfinity = (residuals: number[]) =>
    !residuals.every(Number.isFinite) && residuals.some(Number.isFinite);
  // Each key names the style of a legend's mark. `beforePruning` is this scene's subset before
  // pruning, and is set only if θ pruned one of its states.
  const legend = {
    survivor: "a new state",
    far: subsets.some(isAtInfinity) && "one at infinity",
    hexagon: Number.isFinite(view.theta) && "within θ",
    theta: view.beforePruning !== undefined && "dropped",
  };
  return (
    <Panel
      id="plane"
      title="In the plane"
      class="plane-panel"
      resultName="constructionScene"
      aside={<Legend items={legend} />}
    >
      <Plot label="The new states as points" figure={figure}>
        <DataTable
          caption="The new states' vectors"
          columns={["State", ...view.names]}
          rows={subsets.map((residuals, state) => [state, ...residuals.map(formatShort)])}
        />
      </Plot>
    </Panel>
  );
}

/** Returns a scene's highlights and state annotations for one graph, as `GraphPanel` takes them. */
function highlightsOf({ states, arcs, notes }: ScenePicture) {
  return { states: new Map(states), arcs: new Map(arcs), notes: new Map(notes) };
}

/** Shows the current scene of the construction `name`, with its playback controls. */
export function ConstructionPanels({ name }: { name: Construction }) {
  const { constructionScene: scene, constructionGraphs: graphs } = results;
  const { operands } = chainInfo.value.constructionInputs[name];
  // A scene has a picture (a machine with highlights) of each operand and of the result. With any
  // other number of pictures, it is left over from another construction.
  if (!scene || scene.pictures.length !== operands.length + 1)
    return <p class="empty">Working it out…</p>;
  const titleOf = (id: string, index: number) => {
    // The equations of a composition call its operands A and B.
    const letter = name === "compose" ? "AB"[index] : undefined;
    const machineName = nameOf(workspace, id);
    return letter && letter !== machineName ? `${letter}: ${machineName}` : machineName;
  };
  const titles = [...operands.map(titleOf), RESULT_TITLES[name]];
  return (
    <>
      <div class="construction-view">
        <div class="construction-row">
          <ArithmeticPanel scene={scene} />
          {scene.plane && <SubsetPlanePanel view={scene.plane} />}
        </div>
        <div class={name === "minimize" ? "construction-row" : "construction-row growing"}>
          {scene.pictures.map((picture, index) => {
            const isResult = index === operands.length;
            // Minimization has no result to draw until its classes of states are final. Until then,
            // the result's states are highlighted as unbuilt.
            if (isResult && name === "minimize" && picture.states.length > 0)
              return (
                <Panel
                  key="waiting"
                  id="after"
                  title={RESULT_TITLES[name]}
                  label="After"
                  class="graph-panel"
                >
                  <p class="empty">It is drawn at the last step, with a state for each class.</p>
                </Panel>
              );
            return (
              <GraphPanel
                key={`${name} ${index}`}
                id={isResult ? "after" : "before"}
                title={titles[index] ?? ""}
                label={isResult ? "After" : operands.length > 1 ? `Operand ${index + 1}` : "Before"}
                resultName="constructionScene"
                graph={graphs?.[picture.machine]}
                highlights={highlightsOf(picture)}
                hasNotes={!isResult && name !== "compose"}
                hidesSize={isResult}
              />
            );
          })}
        </div>
        <Divider kind="row" tracks={[1, 2]} />
      </div>
      <Transport
        unit="step"
        position={Math.min(workspace.scene, scene.last)}
        last={scene.last}
        onMove={(scene) => navigate({ scene })}
      >
        {scene.sentence}
      </Transport>
    </>
  );
}
