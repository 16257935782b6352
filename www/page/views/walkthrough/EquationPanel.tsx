// The Equation panel of a matrix algorithm's scene. A scene is one moment of the algorithm, as the
// engine recorded it. The panel writes out the scene's equation with the real matrices, and shows
// how the entry under the pointer was computed.

import type { MatrixView, SceneView } from "../../../../js/wasm/tropiscope.js";
import { canEdit, type EditTarget } from "../../panels/weight-edits";
import { SCROLLABLE } from "../../widgets/keys";
import { Tex } from "../../widgets/Tex";
import { EquationShell, Operator } from "./equation-markup";
import { inspectedCell } from "./inspected-cell";
import { MatrixHeatMap } from "./MatrixHeatMap";
import { StateMatrixTable } from "./StateMatrixTable";

interface Props {
  scene: SceneView | undefined;
  /** Which of the user's texts an edited weight is written to. Without it, none can be edited. */
  editTarget?: EditTarget;
}

/** Returns the matrices of a scene's equation, without the operators between them. */
export function matricesOf(scene: SceneView | undefined): MatrixView[] {
  return scene?.items.flatMap((item) => ("matrix" in item ? [item.matrix] : [])) ?? [];
}

/** Shows a matrix under its name: as a table, or as a heat map if it is too large to read. */
function MatrixFigure({ matrix, editTarget }: { matrix: MatrixView; editTarget?: EditTarget }) {
  const { cells } = matrix;
  return (
    <figure>
      <figcaption>
        <Tex>{matrix.name}</Tex>
      </figcaption>
      {"heat" in cells ? (
        <MatrixHeatMap matrix={matrix} heat={cells.heat} editTarget={editTarget} />
      ) : (
        <StateMatrixTable
          matrix={matrix}
          cells={"numbers" in cells ? cells.numbers : cells.labels}
          editTarget={editTarget}
        />
      )}
    </figure>
  );
}

/** Shows how the inspected entry was computed, with the least term marked, or else a hint. */
function EntryArithmetic({ scene, editTarget }: Props) {
  const inspected = inspectedCell.value;
  const matrices = matricesOf(scene);
  const [matrixId, row = 0, column = 0] = inspected?.cell ?? [];
  const matrix = matrices.find((matrix) => matrix.id === matrixId);
  if (!inspected || !matrix) {
    // A very large heat map has one square for each block of entries. The size is 0 if no matrix is
    // a heat map.
    const blockSize = Math.max(
      0,
      ...matrices.map(({ cells }) => ("heat" in cells ? cells.heat.block : 0)),
    );
    return (
      <span class="hint">
        {blockSize > 0 && "Too many numbers to read, so they are shaded. "}
        {blockSize > 1 && `Each square is the least of a ${blockSize} × ${blockSize} block. `}
        Point at an entry to see its arithmetic
        {canEdit(editTarget) && "; click one of the machine's own weights to change it"}.
      </span>
    );
  }
  const [, rowName] = matrix.rows?.[row] ?? [];
  const [, columnName] = matrix.columns?.[column] ?? [];
  const stateNames = [rowName, columnName].filter(Boolean).join(", ");
  return (
    <>
      <Tex>{matrix.name}</Tex>
      {stateNames && ` at ${stateNames}`}:{" "}
      <span data-testid="arithmetic">
        {inspected.arithmetic.fragments.map(({ text, isWinner }, index) =>
          isWinner ? <mark key={index}>{text}</mark> : text,
        )}
      </span>
    </>
  );
}

/** Shows the equation, its matrices, and the arithmetic of the entry under the pointer. */
export function EquationPanel({ scene, editTarget }: Props) {
  return (
    <EquationShell equation={scene?.equation} resultName="scene">
      <div class="matrices" {...SCROLLABLE}>
        {scene?.items.map((item, index) =>
          "matrix" in item ? (
            <MatrixFigure key={index} matrix={item.matrix} editTarget={editTarget} />
          ) : (
            <Operator key={index} tex={item.operator} />
          ),
        )}
      </div>
      <p class="working" aria-live="polite">
        <EntryArithmetic scene={scene} editTarget={editTarget} />
      </p>
    </EquationShell>
  );
}
