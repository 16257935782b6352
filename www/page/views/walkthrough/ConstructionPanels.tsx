// The step-through of an operation that makes new states: its arithmetic above, its machines below.

import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type {
  ConstructionScene,
  Grid,
  Picture,
  VectorsView,
} from "../../../../js/wasm/tropiscope.js";
import type { Construction } from "../../../messages/workspace";
import { short } from "../../../wasm/tropiscope.js";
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
import { ancestry, navigate, workspace } from "../../workspace/store";
import { moveAmongCells } from "./MatrixGrid";

const RESULT_TITLES = { compose: "A ∘ B", determinize: "Determinized", minimize: "Minimized" };

type CellPlace = [item: number, row: number, column: number];

interface GridProps {
  grid: Grid;
  pointed: [row: number, column: number] | undefined;
  onPoint(place?: [row: number, column: number]): void;
}

function GridFigure({ grid: { name, labels, rows, columns, cells }, pointed, onPoint }: GridProps) {
  const classOf = (value: number, place: number[]) =>
    place.join() === pointed?.join() ? "probed" : Number.isFinite(value) ? "" : "infinite";
  return (
    <figure>
      <figcaption>
        <Tex>{name}</Tex>
        {labels && <span class="hint"> [{labels}]</span>}
      </figcaption>
      <table
        class={Math.max(rows.length, columns.length) <= 6 ? "matrix small" : "matrix"}
        onKeyDown={moveAmongCells}
      >
        <thead>
          <tr>
            <td />
            {columns.length === 0 && <td />}
            {columns.map((column, index) => (
              <th key={index} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {cells.map((values, row) => (
            <tr key={row}>
              <th scope="row">{rows[row]}</th>
              {values.map(([value], column) => (
                <td key={column} class={classOf(value, [row, column])}>
                  <button
                    type="button"
                    tabIndex={row + column === 0 ? 0 : -1}
                    onPointerEnter={() => onPoint([row, column])}
                    onFocus={() => onPoint([row, column])}
                    onPointerLeave={(event) => event.pointerType === "mouse" && onPoint()}
                    onBlur={() => onPoint()}
                  >
                    {short(value)}
                  </button>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </figure>
  );
}

function Arithmetic({ scene: { equation, items, table } }: { scene: ConstructionScene }) {
  const pointed = useSignal<CellPlace | undefined>(undefined);
  const [item = -1, row = 0, column = 0] = pointed.value ?? [];
  const chosen = items[item];
  const grid = chosen && "grid" in chosen ? chosen.grid : undefined;
  const working = grid?.cells[row]?.[column]?.[1];
  const heading = (
    <span class="equation">
      <Tex>{equation}</Tex>
    </span>
  );
  return (
    <Panel
      id="equation"
      title="Equation"
      class="equation-panel"
      shows="constructionScene"
      aside={heading}
    >
      {table ? (
        <div class="workings" {...SCROLLABLE}>
          <DataTable caption="The arithmetic of this step" {...table} />
          {table.rows.length === 0 && <p class="empty">None.</p>}
        </div>
      ) : (
        <>
          <div class="matrices grids" {...SCROLLABLE}>
            {items.map((one, index) =>
              "grid" in one ? (
                <GridFigure
                  key={index}
                  grid={one.grid}
                  pointed={index === item ? [row, column] : undefined}
                  onPoint={(place) => {
                    pointed.value = place && [index, ...place];
                  }}
                />
              ) : (
                <span key={index} class="sign">
                  <Tex>{one.sign}</Tex>
                </span>
              ),
            )}
          </div>
          <p class="working" aria-live="polite">
            {grid && working ? (
              <>
                <Tex>{grid.name}</Tex> at{" "}
                {[grid.rows[row], grid.columns[column]].filter(Boolean).join(" and ")}:{" "}
                <span data-testid="arithmetic">{working}</span>
              </>
            ) : (
              <span class="hint">Point at an entry to see its arithmetic.</span>
            )}
          </p>
        </>
      )}
    </Panel>
  );
}

function VectorsPanel({ view }: { view: VectorsView }) {
  const figure = useMemo(() => ({ vectors: { view } }), [view]);
  const built = view.vectors.slice(0, view.built);
  const isAtInfinity = (vector: number[]) =>
    !vector.every(Number.isFinite) && vector.some(Number.isFinite);
  const legend = {
    survivor: "a new state",
    far: built.some(isAtInfinity) && "one at infinity",
    hexagon: Number.isFinite(view.theta) && "within θ",
    theta: view.beforeTheta !== undefined && "dropped",
  };
  return (
    <Panel
      id="plane"
      title="In the plane"
      class="plane-panel"
      shows="constructionScene"
      aside={<Legend items={legend} />}
    >
      <Plot label="The new states as points" figure={figure}>
        <DataTable
          caption="The new states' vectors"
          columns={["State", ...view.names]}
          rows={built.map((vector, state) => [state, ...vector.map(short)])}
        />
      </Plot>
    </Panel>
  );
}

function lightsOf({ states, arcs, notes }: Picture) {
  return { states: new Map(states), arcs: new Map(arcs), notes: new Map(notes) };
}

export function ConstructionPanels({ name }: { name: Construction }) {
  const { constructionScene: scene, constructionGraphs: graphs } = results;
  const { operands } = ancestry.value.subjects[name];
  if (!scene || scene.pictures.length !== operands.length + 1)
    return <p class="empty">Working it out…</p>;
  const titleOf = (id: string, place: number) => {
    const [letter, own] = [name === "compose" ? "AB"[place] : undefined, nameOf(workspace, id)];
    return letter && letter !== own ? `${letter}: ${own}` : own;
  };
  const titles = [...operands.map(titleOf), RESULT_TITLES[name]];
  return (
    <>
      <div class="construction-view">
        <div class="construction-row">
          <Arithmetic scene={scene} />
          {scene.plane && <VectorsPanel view={scene.plane} />}
        </div>
        <div class={name === "minimize" ? "construction-row" : "construction-row growing"}>
          {scene.pictures.map((picture, place) => {
            const isResult = place === operands.length;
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
                key={`${name} ${place}`}
                id={isResult ? "after" : "before"}
                title={titles[place] ?? ""}
                label={isResult ? "After" : operands.length > 1 ? `Operand ${place + 1}` : "Before"}
                shows="constructionScene"
                graph={graphs?.[picture.machine]}
                lights={lightsOf(picture)}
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
