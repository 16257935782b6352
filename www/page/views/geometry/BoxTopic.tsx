// The Geometry topic "Pruning box", which says what is tropical about a frame's polytope. The box
// b ≤ z ≤ η is the tropical hull of the corner η and of one more generator for each survivor. The
// main figure draws the box for two of the survivors, with a test point.

import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { FrameView, ReachedState } from "../../../../js/wasm/tropiscope.js";
import type { Point } from "../../../messages/workspace";
import {
  describeBox,
  describeHull,
  shownArea,
  type VisibleArea,
} from "../../../wasm-geometry/tropiscope.js";
import { problems, results } from "../../engine/results";
import { GeometryPlot } from "../../panels/GeometryPlot";
import { Panel } from "../../panels/Panel";
import type { PlotPoint } from "../../panels/Plot";
import { clamp } from "../../widgets/clamp";
import { DataTable } from "../../widgets/DataTable";
import { formatCount, formatStateName, pluralize } from "../../widgets/format";
import { SCROLLABLE } from "../../widgets/keys";
import { edit, workspace } from "../../workspace/store";
import { FrameTransport } from "../decode/FrameTransport";
import { currentBoxSides, PolytopePanel } from "../decode/PolytopePanel";
import { snappedPoint } from "./PlanePanel";

/** The most survivors whose generators are listed. */
const MAX_LISTED = 8;
/** How far one press of an arrow key moves the test point, as a share of the box's side. */
const KEY_SHARE = 0.1;
/** The least and the greatest share of a side at which the test point can lie. */
const SHARE_RANGE = [-1, 2] as const;

/** Returns the name of each generator: the one at η, and then each survivor's. */
const generatorNames = (survivors: ReachedState[]) => [
  "g(η)",
  ...survivors.map(({ name }) => `g(${name})`),
];

/** Shows the box of two survivors as the hull of three generators, with a test point. */
function RectanglePlot({
  first,
  second,
  eta,
}: {
  first: ReachedState;
  second: ReachedState;
  eta: number;
}) {
  const { boxPoint } = workspace;
  // The axes stay still during a drag.
  const heldArea = useSignal<VisibleArea | undefined>(undefined);
  const figure = useMemo(() => {
    const points = describeBox(Float64Array.of(first.cost, second.cost), eta).generators as Point[];
    const test: Point = [
      first.cost + boxPoint[0] * first.slack,
      second.cost + boxPoint[1] * second.slack,
    ];
    const titles: [string, string] = [`z(${first.name})`, `z(${second.name})`];
    const names = generatorNames([first, second]);
    return { hull: { points, names, test, selected: 0, titles, area: heldArea.value } };
  }, [first, second, eta, boxPoint, heldArea.value]);
  const setShares = (across: number, up: number) =>
    edit({ boxPoint: [clamp(across || 0, ...SHARE_RANGE), clamp(up || 0, ...SHARE_RANGE)] });
  const moveTo = (pointer: PlotPoint) => {
    const [x, y] = snappedPoint(pointer);
    setShares((x - first.cost) / first.slack, (y - second.cost) / second.slack);
  };
  const { verdict, working } = describeHull(figure.hull);
  return (
    <>
      <GeometryPlot
        class="draggable"
        label="The box as a tropical hull; drag the test point or use the arrow keys"
        figure={figure}
        onPick={moveTo}
        onDrag={(drag) => {
          heldArea.value ??= shownArea(figure);
          moveTo(drag);
        }}
        onRelease={() => {
          heldArea.value = undefined;
        }}
        onArrow={(right, up) =>
          setShares(boxPoint[0] + right * KEY_SHARE, boxPoint[1] + up * KEY_SHARE)
        }
      />
      <p class="sentence" aria-live="polite" data-testid="verdict" {...SCROLLABLE}>
        <b>{verdict}</b>
        <br />
        {working}
      </p>
    </>
  );
}

/** Shows the rectangle, or says why this frame has none. */
function BoxFigure({ view }: { view: FrameView }) {
  const [first, second] = currentBoxSides.value;
  if (!Number.isFinite(view.eta))
    return (
      <p class="empty">
        With θ = ∞ the box has no upper corner, so it has no generators. Set a finite θ.
      </p>
    );
  if (first && second) return <RectanglePlot first={first} second={second} eta={view.eta} />;
  return (
    <p class="empty">
      This frame has {pluralize(view.survivors, "survivor")}, and this picture needs two. Go to
      another frame, or widen θ.
    </p>
  );
}

/** Returns a sentence that compares the box's corners with its generators. */
function describeCount({ survivors, states }: FrameView): string {
  const generators = `${formatCount(survivors + 1)} generators`;
  if (states.some(({ fate, slack }) => fate === "survives" && slack === 0))
    return `A survivor costs exactly η, so the box is flat, and some of its ${generators} are the same point.`;
  if (survivors === 1)
    return "With 1 survivor the box is an interval, and its two ends are its generators.";
  const corners = survivors <= MAX_LISTED ? 2 ** survivors : `2 to the power ${survivors}`;
  return `With ${pluralize(survivors, "survivor")}, the box has ${corners} corners, but it is the tropical hull of only ${generators}.`;
}

/** Shows a sentence on the number of generators, and a table of them. */
function GeneratorList({ view }: { view: FrameView }) {
  const count = view.survivors;
  if (count === 0 || !Number.isFinite(view.eta)) return null;
  const cheapest = view.states.filter(({ fate }) => fate === "survives").slice(0, MAX_LISTED);
  const survivors = cheapest.toSorted((a, b) => a.state - b.state);
  const { texts } = describeBox(
    Float64Array.from(survivors, ({ cost }) => cost),
    view.eta,
  );
  const owners = ["the corner η", ...survivors.map(({ name }) => formatStateName(name))];
  return (
    <div class="inputs" {...SCROLLABLE}>
      <p>
        {describeCount(view)} Each survivor lowers its own coordinate from η to its cost. Pruning a
        state removes its generator.
        {count > 2 && " The picture shows two of the coordinates."}
        {count > MAX_LISTED && ` The table shows the ${MAX_LISTED} cheapest survivors.`}
      </p>
      <DataTable
        caption="The generators"
        columns={["Generator", "Of", "Coordinates"]}
        rows={generatorNames(survivors).map((name, index) => [name, owners[index], texts[index]])}
      />
    </div>
  );
}

export function BoxTopic() {
  const view = results.frame;
  const [problem] = problems.value;
  return (
    <>
      <div class="geometry-view">
        <Panel
          id="convex-hull"
          title="The box as a tropical hull"
          class="column-panel main-figure"
          resultName="frame"
        >
          {view && <BoxFigure view={view} />}
        </Panel>
        <PolytopePanel />
        <Panel id="generators" title="Generators" class="column-panel side-figure">
          {problem ? (
            <p role="alert">The decode has a problem. {problem.message}</p>
          ) : (
            view && <GeneratorList view={view} />
          )}
        </Panel>
      </div>
      <FrameTransport />
    </>
  );
}
