import type { MatrixView, SceneView } from "../../../../js/wasm/tropiscope.js";
import { Panel } from "../../panels/Panel";
import { canEdit, type Editable } from "../../panels/weight-edits";
import { SCROLLABLE } from "../../widgets/keys";
import { Tex } from "../../widgets/Tex";
import { HeatMap } from "./HeatMap";
import { MatrixGrid } from "./MatrixGrid";
import { probed } from "./probe";

interface Props {
  scene: SceneView | undefined;
  editable?: Editable;
}

function NamedMatrix({ matrix, editable }: { matrix: MatrixView; editable?: Editable }) {
  const { cells } = matrix;
  return (
    <figure>
      <figcaption>
        <Tex>{matrix.name}</Tex>
      </figcaption>
      {"heat" in cells ? (
        <HeatMap matrix={matrix} heat={cells.heat} editable={editable} />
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

function Working({ scene, editable }: Props) {
  const answer = probed.value;
  const matrices = scene?.items.flatMap((item) => ("matrix" in item ? [item.matrix] : [])) ?? [];
  const [entry, row = 0, column = 0] = answer?.cell ?? [];
  const matrix = matrices.find((matrix) => matrix.entry === entry);
  if (!answer || !matrix) {
    const block = Math.max(
      0,
      ...matrices.map(({ cells }) => ("heat" in cells ? cells.heat.block : 0)),
    );
    return (
      <span class="hint">
        {block > 0 && "Too many numbers to read, so they are shaded. "}
        {block > 1 && `Each square is the least of a ${block} × ${block} block. `}
        Point at an entry to see its arithmetic
        {canEdit(editable) && "; click one of the machine's own weights to change it"}.
      </span>
    );
  }
  const place = [matrix.rows?.[row]?.[1], matrix.columns?.[column]?.[1]].filter(Boolean).join(", ");
  return (
    <>
      <Tex>{matrix.name}</Tex>
      {place && ` at ${place}`}:{" "}
      <span data-testid="arithmetic">
        {answer.arithmetic.fragments.map(({ text, wins }, index) =>
          wins ? <mark key={index}>{text}</mark> : text,
        )}
      </span>
    </>
  );
}

/** The equation, its matrices with their numbers, and the arithmetic of the entry pointed at. */
export function EquationPanel({ scene, editable }: Props) {
  return (
    <Panel
      id="equation"
      title="Equation"
      class="equation-panel"
      shows="scene"
      aside={<span class="equation">{scene && <Tex>{scene.equation}</Tex>}</span>}
    >
      <div class="matrices" {...SCROLLABLE}>
        {scene?.items.map((item, index) =>
          "matrix" in item ? (
            <NamedMatrix key={index} matrix={item.matrix} editable={editable} />
          ) : (
            <span key={index} class="sign">
              <Tex>{item.sign}</Tex>
            </span>
          ),
        )}
      </div>
      <p class="working" aria-live="polite">
        <Working scene={scene} editable={editable} />
      </p>
    </Panel>
  );
}
