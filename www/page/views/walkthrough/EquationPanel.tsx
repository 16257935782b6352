// The Equation panel of a matrix algorithm's scene. A scene is one stage of the algorithm, as the
// engine recorded it. The panel writes out the scene's equation with the real matrices, and shows
// how the entry under the pointer was computed.

import type { MatrixView, SceneView } from "../../../../js/wasm/tropiscope.js";
import { canEdit, type EditTarget } from "../../panels/weight-edits";
import { SCROLLABLE } from "../../widgets/keys";
import { Tex } from "../../widgets/Tex";
import { EquationShell, Sign } from "./equation-parts";
import { inspectedCell } from "./inspected-cell";
import { MatrixGrid } from "./MatrixGrid";
import { MatrixHeatMap } from "./MatrixHeatMap";

interface Props {
  scene: SceneView | undefined;
  /** The text that receives an edited weight. Without it, weights are read-only. */
  editable?: EditTarget;
}

/** Returns the matrices of a scene's equation, without the signs between them. */
export function matricesOf(scene: SceneView | undefined): MatrixView[] {
  return scene?.items.flatMap((item) => ("matrix" in item ? [item.matrix] : [])) ?? [];
}

/** Shows a matrix under its name: as a table, or as a heat map if it is too large to read. */
function MatrixFigure({ matrix, editable }: { matrix: MatrixView; editable?: EditTarget }) {
  const { cells } = matrix;
  return (
    <figure>
      <figcaption>
        <Tex>{matrix.name}</Tex>
      </figcaption>
      {"heat" in cells ? (
        <MatrixHeatMap matrix={matrix} heat={cells.heat} editable={editable} />
      ) : (
        <MatrixGrid
          matrix={matrix}
          cells={"numbers" in cells ? cells.numbers : cells.labels}
          editable={editable}
        />
      )}
    </figure>
  );
}

/** Shows how the inspected entry was computed, with the least term marked, or else a hint. */
function EntryArithmetic({ scene, editable }: Props) {
  const inspected = inspectedCell.value;
  const matrices = matricesOf(scene);
  const [matrixId, row = 0, column = 0] = inspected?.cell ?? [];
  const matrix = matrices.find((matrix) => matrix.entry === matrixId);
  if (!inspected || !matrix) {
    const blockSize = Math.max(
      0,
      ...matrices.map(({ cells }) => ("heat" in cells ? cells.heat.block : 0)),
    );
    return (
      <span class="hint">
        {blockSize > 0 && "Too many numbers to read, so they are shaded. "}
        {blockSize > 1 && `Each square is the least of a ${blockSize} × ${blockSize} block. `}
        Point at an entry to see its arithmetic
        {canEdit(editable) && "; click one of the machine's own weights to change it"}.
      </span>
    );
  }
  const stateNames = [matrix.rows?.[row]?.[1], matrix.columns?.[column]?.[1]]
    .filter(Boolean)
    .join(", ");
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
export function EquationPanel({ scene, editable }: Props) {
  return (
    <EquationShell equation={scene?.equation} shows="scene">
      <div class="matrices" {...SCROLLABLE}>
        {scene?.items.map((item, index) =>
          "matrix" in item ? (
            <MatrixFigure key={index} matrix={item.matrix} editable={editable} />
          ) : (
            <Sign key={index} tex={item.sign} />
          ),
        )}
      </div>
      <p class="working" aria-live="polite">
        <EntryArithmetic scene={scene} editable={editable} />
      </p>
    </EquationShell>
  );
}
