// The Polytope panel. A frame's pruning polytope is the box of points z with b ≤ z ≤ η, where b
// holds the survivors' costs and η is the pruning threshold. The box has one side for each
// survivor, of length η − cost (its slack). A `ReachedState` is a state that the frame reached, and
// its `Fate` says whether it survived, or was pruned by the beam θ or by the max-active limit κ.
// The panel draws a bar for each of the cheapest reached states, and up to three survivors as a
// box.

import { computed, useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Fate, FrameView, ReachedState } from "../../../../js/wasm/tropiscope.js";
import { formatShort } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { isInMotion } from "../../panels/motion";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { isPlaying } from "../../panels/playback";
import { clamp } from "../../widgets/clamp";
import { DataTable } from "../../widgets/DataTable";
import { pluralize } from "../../widgets/format.js";
import { embeddedPanels } from "../../workspace/panel-ids";
import { navigate, showTopic, workspace } from "../../workspace/store";
import { showAsHalfspaces } from "./as-halfspaces";

export const FATE_NAMES: Record<Fate, string> = {
  survives: "survives",
  theta: "pruned by θ",
  kappa: "pruned by κ",
};
/** The name of the polytope, indexed by its number of dimensions. */
const SHAPE_NAMES = ["nothing", "an interval", "a rectangle", "a box"];
/** How fast a drag rotates the box. */
const RADIANS_PER_PIXEL = 0.012;

function survivorsOf(view: FrameView): ReachedState[] {
  return view.states.filter(({ fate }) => fate === "survives");
}

/**
 * Returns up to three survivors to draw as the box, in order of id. The user's choices come first
 * if they survive in this frame, and the cheapest survivors fill the rest.
 */
function boxSides(view: FrameView, chosenStates: number[]): ReachedState[] {
  const survivors = survivorsOf(view);
  const chosen = survivors.filter(({ state }) => chosenStates.includes(state));
  return [...new Set([...chosen, ...survivors])].slice(0, 3).sort((a, b) => a.state - b.state);
}

/** Shows a menu for each of the box's three sides, to choose its state. */
function BoxChooser({ view, sides }: { view: FrameView; sides: ReachedState[] }) {
  const choose = (axis: number, state: number) =>
    navigate({ boxStates: sides.map((side, index) => (index === axis ? state : side.state)) });
  // During playback or a drag each menu has one option, because long lists are slow to update.
  const choices = (side: ReachedState) =>
    isInMotion.value
      ? [side]
      : survivorsOf(view).filter((other) => other === side || !sides.includes(other));
  return (
    <span class="row hint box-chooser">
      3 of its {pluralize(view.survivors, "side")}:
      {sides.map((side, axis) => (
        <select
          key={axis}
          aria-label={`State for side ${axis + 1}`}
          value={String(side.state)}
          onPointerDown={() => {
            isPlaying.value = false;
          }}
          onChange={(event) => choose(axis, Number(event.currentTarget.value))}
        >
          {choices(side).map(({ state, name }, i) => (
            <option key={i} value={String(state)}>
              {name}
            </option>
          ))}
        </select>
      ))}
    </span>
  );
}

/** Shows the box, which the user can rotate if it has three dimensions. */
function BoxPlot({ view, sides }: { view: FrameView; sides: ReachedState[] }) {
  const angles = useSignal({ yaw: 0.5, pitch: 0.35 });
  const rotate = (right: number, down: number) => {
    const { yaw, pitch } = angles.value;
    angles.value = { yaw: yaw + right, pitch: clamp(pitch + down, -1.4, 1.4) };
  };
  const figure = useMemo(
    () => ({ polytope: { sides, eta: view.eta, ...angles.value } }),
    [sides, angles.value],
  );
  const canRotate = sides.length === 3;
  return (
    <Plot
      class={canRotate ? "turnable" : ""}
      label={`The polytope, ${SHAPE_NAMES[sides.length]}${canRotate ? ": drag to turn it" : ""}`}
      figure={figure}
      onDrag={({ moved: [right, down] }) =>
        canRotate && rotate(-right * RADIANS_PER_PIXEL, down * RADIANS_PER_PIXEL)
      }
      onArrow={canRotate ? (right, up) => rotate(-0.15 * right, -0.15 * up) : undefined}
    />
  );
}

/**
 * Shows the cheapest states that the frame reached as a table, for screen readers. The page calls
 * the slack "room".
 */
export function ReachedStatesTable({ view }: { view: FrameView }) {
  return (
    <DataTable
      caption={`States reached in frame ${view.frame}`}
      columns={["State", "Cost", "Room r", "Fate"]}
      rows={view.states.map(({ name, cost, slack, fate }) => [
        name,
        formatShort(cost),
        formatShort(slack),
        FATE_NAMES[fate],
      ])}
    />
  );
}

/** The sides of the box in the current frame. */
export const currentBoxSides = computed(() =>
  results.frame ? boxSides(results.frame, workspace.boxStates) : [],
);

/** Shows the name of the polytope's shape, or the menus if it has more than three sides. */
function ShapeCaption() {
  const view = results.frame;
  const sides = currentBoxSides.value;
  if (view && view.survivors > 3) return <BoxChooser view={view} sides={sides} />;
  return (
    <span class="hint">
      {SHAPE_NAMES[sides.length]} for {pluralize(sides.length, "survivor")}
      {view?.survivors === 2 && (
        <>
          {": "}
          <button type="button" class="link" onClick={() => showAsHalfspaces(view)}>
            see its halfspaces
          </button>
        </>
      )}
    </span>
  );
}

/** Whether the box is bounded. Otherwise no finite set of points generates it. */
const hasGenerators = computed(() => Number.isFinite(results.frame?.eta));

/** Explains the diamonds on the box, with a button that opens the frame in the Geometry view. */
function GeneratorsLink() {
  if (!hasGenerators.value) return null;
  return (
    <button
      type="button"
      class="link generators-link"
      title="What is tropical about a box? Open this frame in Geometry."
      onClick={() => showTopic("box")}
    >
      <span class="generator-mark" aria-hidden="true">
        ◆
      </span>{" "}
      tropical generators
    </button>
  );
}

/** Shows the bars and the box. A click on a bar makes its state a side of the box. */
function Plots() {
  const view = results.frame;
  const sides = currentBoxSides.value;
  const bars = useMemo(
    () =>
      view && {
        bars: { view, selectedStates: sides.map((side) => side.state), axisSpan: undefined },
      },
    [sides],
  );
  return (
    <>
      <Plot
        label="A bar from each state's cost to η"
        figure={bars}
        onPick={({ target }) => {
          if (target?.state === undefined) return;
          const others = workspace.boxStates.filter((state) => state !== target.state);
          navigate({ boxStates: [...others, target.state].slice(-3) });
        }}
      >
        {view && <ReachedStatesTable view={view} />}
      </Plot>
      {view && <BoxPlot view={view} sides={sides} />}
    </>
  );
}

export function PolytopePanel() {
  return (
    <Panel
      id="polytope"
      title="Polytope"
      class="polytope-panel"
      resultName="frame"
      aside={<ShapeCaption />}
    >
      <Plots />
      {workspace.view === "decode" && !embeddedPanels && <GeneratorsLink />}
    </Panel>
  );
}
