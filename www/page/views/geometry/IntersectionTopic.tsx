// The Geometry topic "Two curves". The user drags either curve across the other, and sees their
// stable intersection and how its count compares with Bézout's number.

import { useMemo, useRef } from "preact/hooks";
import {
  type Convention,
  describeIntersection,
  distanceToCurve,
  type IntersectionView,
  type PolynomialText,
  snapped,
  translatedCurve,
  withConvention,
} from "../../../wasm-geometry/tropiscope.js";
import { GeometryPlot } from "../../panels/GeometryPlot";
import { Panel } from "../../panels/Panel";
import type { PlotDrag, PlotPoint } from "../../panels/Plot";
import { DataTable } from "../../widgets/DataTable";
import { SCROLLABLE } from "../../widgets/keys";
import { Legend } from "../../widgets/Legend";
import { messageOf } from "../../widgets/notices";
import { commit, edit, workspace } from "../../workspace/store";
import { KEY_STEP } from "../algebra/LinePanel";
import { PlanePanel, toPointer } from "./PlanePanel";
import { PolynomialEditor } from "./PolynomialEditor";
import { inConvention, PolynomialPanel } from "./PolynomialPanel";
import { CURVE_PAIRS } from "./presets";
import { tryEdit, useTypedPolynomial } from "./typed-polynomial";

type Pair<T> = [T, T];

/** The most intersection points that the table lists. */
const MAX_ROWS = 100;
/** A press within this many pixels of the first curve, and nearer to it than to the second, drags it. */
const GRAB_PIXELS = 10;
/** A finger must land within this many pixels of a curve to drag one. */
const TOUCH_PIXELS = 30;

/** Returns the two texts with one of them replaced. */
function pairWith(index: number, text: string): Pair<string> {
  const [p, q] = workspace.curvePair;
  return index === 0 ? [text, q] : [p, text];
}

/** Returns the intersection in words, or the reason why it is too large to find. */
function describeOrRefuse(p: PolynomialText, q: PolynomialText): IntersectionView {
  try {
    return describeIntersection(p, q);
  } catch (error) {
    return { rows: [], summary: messageOf(error) };
  }
}

/** Shows the two curves, beside the mixed cells and the list of their intersection points. */
function IntersectionPanels({
  p,
  q,
  isOutdated,
}: {
  p: PolynomialText;
  q: PolynomialText;
  isOutdated: boolean;
}) {
  const data = useMemo(
    () => ({ polynomials: [p, q] as Pair<PolynomialText>, area: undefined }),
    [p, q],
  );
  const { rows, summary } = useMemo(() => describeOrRefuse(p, q), [p, q]);
  // A drag is applied to the text as it was when the drag began.
  const grabbed = useRef<{ start: PlotPoint; index: number; source: PolynomialText } | undefined>(
    undefined,
  );
  const move = (index: number, source: PolynomialText, right: number, up: number) =>
    tryEdit(() => edit({ curvePair: pairWith(index, translatedCurve(source, right, up)) }));
  const drag = (point: PlotDrag) => {
    const [start, end] = [toPointer(point.start), toPointer(point)];
    if (grabbed.current?.start !== point.start) {
      const distance = (curve: PolynomialText) => distanceToCurve(curve, start.x, start.y);
      // A finger that lands away from both curves may have been meant to scroll the page.
      if (point.isTouch && Math.min(distance(p), distance(q)) > TOUCH_PIXELS * start.pixel) return;
      const isFirst = distance(p) < Math.min(distance(q) - start.pixel, GRAB_PIXELS * start.pixel);
      grabbed.current = { start: point.start, index: isFirst ? 0 : 1, source: isFirst ? p : q };
    }
    const { index, source } = grabbed.current;
    move(index, source, snapped(end.x - start.x, start), snapped(end.y - start.y, start));
  };
  return (
    <>
      <PlanePanel
        id="intersection"
        title="Stable intersection"
        label="The two curves; drag either one, or move q with the arrow keys"
        legend={<Legend items={{ "first-curve": "p", "second-curve": "q" }} />}
        figure={useMemo(() => ({ intersection: data }), [data])}
        isOutdated={isOutdated}
        onDrag={isOutdated ? undefined : drag}
        onArrow={
          isOutdated ? undefined : (right, up) => move(1, q, right * KEY_STEP, up * KEY_STEP)
        }
      >
        <b>{summary}</b> <span class="hint">Drag one curve across the other.</span>
      </PlanePanel>
      <Panel
        id="mixed-cells"
        title="Mixed cells of p ⊙ q"
        class="column-panel side-figure"
        isOutdated={isOutdated}
      >
        <GeometryPlot
          label="The mixed cells; each intersection point has a shaded cell in the subdivision of the product"
          figure={useMemo(() => ({ mixedCells: data }), [data])}
          isOutdated={isOutdated}
        />
      </Panel>
      <Panel
        id="points"
        title="Intersection points"
        class="column-panel side-figure"
        isOutdated={isOutdated}
      >
        <div class="inputs" {...SCROLLABLE}>
          <DataTable
            caption="The intersection points"
            columns={["Point", "Multiplicity"]}
            rows={rows.slice(0, MAX_ROWS)}
          />
          {rows.length > MAX_ROWS && (
            <p class="hint">Only the first {MAX_ROWS} points are listed.</p>
          )}
        </div>
      </Panel>
    </>
  );
}

export function IntersectionTopic() {
  const p = useTypedPolynomial(workspace.curvePair[0], workspace.pairConvention);
  const pConvention = p.good?.view.convention ?? workspace.pairConvention;
  // If only p says min or max, q is read in the same way.
  const q = useTypedPolynomial(workspace.curvePair[1], pConvention);
  const replace = ([first, second]: Pair<string>, convention: Convention) =>
    commit({ curvePair: [first, second], pairConvention: convention, planeArea: null });
  const switchTo = (convention: Convention) =>
    replace([withConvention(p.text, convention), withConvention(q.text, convention)], convention);
  let figures = (
    <p class="empty main-figure">The picture appears when both polynomials can be read.</p>
  );
  if (p.good && q.good) {
    const qConvention = q.good.view.convention;
    figures =
      qConvention === pConvention ? (
        <IntersectionPanels
          p={p.good.source}
          q={q.good.source}
          isOutdated={Boolean(p.mistake ?? q.mistake)}
        />
      ) : (
        <p class="empty main-figure" role="alert">
          p uses {pConvention} and q uses {qConvention}, but both must use the same.{" "}
          <button type="button" onClick={() => switchTo(qConvention)}>
            Use {qConvention} for both
          </button>
        </p>
      );
  }
  return (
    <div class="geometry-view with-inputs">
      <PolynomialPanel
        title="Polynomials"
        convention={pConvention}
        examples={CURVE_PAIRS}
        onConvention={switchTo}
        onExample={([first, second]) =>
          replace(
            [inConvention(first, pConvention), inConvention(second, pConvention)],
            pConvention,
          )
        }
      >
        {[p, q].map((polynomial, index) => (
          <PolynomialEditor
            key={index}
            name={index === 0 ? "p" : "q"}
            polynomial={polynomial}
            onType={(text) => edit({ curvePair: pairWith(index, text), planeArea: null })}
            onSlide={(text) => edit({ curvePair: pairWith(index, text) })}
          />
        ))}
      </PolynomialPanel>
      {figures}
    </div>
  );
}
