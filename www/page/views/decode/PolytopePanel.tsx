import { computed, useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Fate, FrameView, Side } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { isInMotion } from "../../panels/motion";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { isPlaying } from "../../panels/playback";
import { DataTable } from "../../widgets/DataTable";
import { counted } from "../../widgets/words";
import { navigate, workspace } from "../../workspace/store";
import { showAsHalfspaces } from "./as-halfspaces";

export const FATES: Record<Fate, string> = {
  survives: "survives",
  theta: "pruned by θ",
  kappa: "pruned by κ",
};
const SHAPES = ["nothing", "an interval", "a rectangle", "a box"];
const RADIANS_PER_PIXEL = 0.012;

function survivorsOf(view: FrameView): Side[] {
  return view.sides.filter((side) => side.fate === "survives");
}

/** The user's choices that are alive in this frame, then the cheapest; in order of id. */
function boxSides(view: FrameView, wanted: number[]): Side[] {
  const survivors = survivorsOf(view);
  const chosen = survivors.filter((side) => wanted.includes(side.state));
  return [...new Set([...chosen, ...survivors])].slice(0, 3).sort((a, b) => a.state - b.state);
}

function BoxChooser({ view, sides }: { view: FrameView; sides: Side[] }) {
  const choose = (place: number, state: number) =>
    navigate({ boxStates: sides.map((side, index) => (index === place ? state : side.state)) });
  // Long lists would cost a frame each time that they change.
  const choices = (side: Side) =>
    isInMotion.value
      ? [side]
      : survivorsOf(view).filter((other) => other === side || !sides.includes(other));
  return (
    <span class="row hint box-chooser">
      3 of its {counted(view.survivors, "side")}:
      {sides.map((side, place) => (
        <select
          key={place}
          aria-label={`State for side ${place + 1}`}
          value={String(side.state)}
          onPointerDown={() => {
            isPlaying.value = false;
          }}
          onChange={(event) => choose(place, Number(event.currentTarget.value))}
        >
          {choices(side).map(({ state, name }, at) => (
            <option key={at} value={String(state)}>
              {name}
            </option>
          ))}
        </select>
      ))}
    </span>
  );
}

function Box({ view, sides }: { view: FrameView; sides: Side[] }) {
  const angles = useSignal({ yaw: 0.5, pitch: 0.35 });
  const turn = (right: number, down: number) => {
    const { yaw, pitch } = angles.value;
    angles.value = { yaw: yaw + right, pitch: Math.max(-1.4, Math.min(pitch + down, 1.4)) };
  };
  const figure = useMemo(
    () => ({ polytope: { sides, eta: view.eta, ...angles.value } }),
    [sides, angles.value],
  );
  const canTurn = sides.length === 3;
  return (
    <Plot
      class={canTurn ? "turnable" : ""}
      label={`The polytope, ${SHAPES[sides.length]}${canTurn ? ": drag to turn it" : ""}`}
      figure={figure}
      onDrag={({ moved: [right, down] }) =>
        canTurn && turn(-right * RADIANS_PER_PIXEL, down * RADIANS_PER_PIXEL)
      }
      onArrow={canTurn ? (right, up) => turn(-0.15 * right, -0.15 * up) : undefined}
    />
  );
}

export function SidesTable({ view }: { view: FrameView }) {
  return (
    <DataTable
      caption={`States reached in frame ${view.frame}`}
      columns={["State", "Cost", "Room r", "Fate"]}
      rows={view.sides.map(({ name, cost, slack, fate }) => [
        name,
        short(cost),
        short(slack),
        FATES[fate],
      ])}
    />
  );
}

const shownSides = computed(() =>
  results.frame ? boxSides(results.frame, workspace.boxStates) : [],
);

function Shape() {
  const [view, sides] = [results.frame, shownSides.value];
  if (view && view.survivors > 3) return <BoxChooser view={view} sides={sides} />;
  return (
    <span class="hint">
      {SHAPES[sides.length]} for {counted(sides.length, "survivor")}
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

function Plots() {
  const [view, sides] = [results.frame, shownSides.value];
  const bars = useMemo(
    () => view && { bars: { view, chosen: sides.map((side) => side.state), reach: undefined } },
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
        {view && <SidesTable view={view} />}
      </Plot>
      {view && <Box view={view} sides={sides} />}
    </>
  );
}

export function PolytopePanel() {
  return (
    <Panel id="polytope" title="Polytope" class="polytope-panel" shows="frame" aside={<Shape />}>
      <Plots />
    </Panel>
  );
}
