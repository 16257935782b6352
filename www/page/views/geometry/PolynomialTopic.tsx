// The Geometry topic "Roots and curves". A polynomial in x shows its graph and its lower hull. One
// in x and y shows its curve, the dual subdivision and its graph in space. Pointing at a part of
// one picture highlights it in all of them. A part is named by the terms that tie there.

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import {
  describePart,
  dragged,
  type GeometryFigure,
  leadingTerm,
  type Picture,
  type PolynomialFigure,
  type PolynomialText,
  partAfter,
  partAt,
  shownArea,
  type VisibleArea,
  withCoefficient,
  withConvention,
} from "../../../wasm-geometry/tropiscope.js";
import { GeometryPlot } from "../../panels/GeometryPlot";
import { Panel } from "../../panels/Panel";
import type { PlotDrag, PlotPoint, PlotProps } from "../../panels/Plot";
import { clamp } from "../../widgets/clamp";
import { keepFormulasWhole } from "../../widgets/format";
import { commit, edit, navigate, workspace } from "../../workspace/store";
import { KEY_STEP } from "../algebra/LinePanel";
import { keepArea, PlanePanel, toPointer, withArea } from "./PlanePanel";
import { PolynomialEditor } from "./PolynomialEditor";
import { inConvention, PolynomialPanel } from "./PolynomialPanel";
import { POLYNOMIALS } from "./presets";
import { type GoodPolynomial, tryEdit, useTypedPolynomial } from "./typed-polynomial";

/** How fast a drag turns the graph, and how far an arrow key turns it, in radians. */
const RADIANS_PER_PIXEL = 0.01;
const RADIANS_PER_KEY = 0.15;
const KEYS_HELP = "the left and right arrows select a part, and up and down move it";

/** The handlers and the state that all the pictures of one polynomial share. */
interface Pictures {
  good: GoodPolynomial;
  data: PolynomialFigure;
  isOutdated: boolean;
  /** Returns the props that make one picture respond to the pointer and the keys. */
  handlers(picture: Picture): Partial<PlotProps<GeometryFigure>>;
}

/** Returns the highlighted part, and what the pictures need. `good` is the polynomial on show. */
function usePictures(good: GoodPolynomial | undefined, isOutdated: boolean): Pictures | undefined {
  // The part under the pointer takes the place of the selected one, unless it is empty.
  const hovered = useSignal<number[]>([]);
  // A drag is applied to the text as it was when the drag began.
  const dragOrigin = useRef<{ start: PlotPoint; source: PolynomialText } | undefined>(undefined);
  const selected = workspace.curvePart;
  // Typing and the examples replace the selection, and what was pointed at is then gone too.
  useLayoutEffect(() => {
    hovered.value = [];
  }, [selected]);
  const part = hovered.value.length > 0 ? hovered.value : selected;
  const data = useMemo(
    () => good && { polynomial: good.source, part, area: undefined },
    [good, part],
  );
  if (!good || !data) return undefined;
  const { source, view } = good;

  const handlers = (picture: Picture) => {
    // An edit of the last good picture would overwrite what the user is typing.
    if (isOutdated) return { isOutdated };
    const partUnder = (point?: PlotPoint) =>
      point ? [...partAt(source, picture, toPointer(point))] : [];
    const onPoint = (point?: PlotPoint) => {
      const pointed = partUnder(point);
      if (pointed.join() !== hovered.value.join()) hovered.value = pointed;
    };
    return {
      onPoint,
      onPick(point: PlotPoint) {
        const picked = partUnder(point);
        navigate({ curvePart: picked.join() === workspace.curvePart.join() ? [] : picked });
      },
      onDrag(drag: PlotDrag) {
        if (dragOrigin.current?.start !== drag.start) {
          // Regions fill the figure, so a finger drags one only after a tap has selected it.
          const grabbed = partUnder(drag.start);
          const isRegion = picture === "curve" && grabbed.length === 1;
          if (drag.isTouch && isRegion && grabbed.join() !== selected.join()) return;
          dragOrigin.current = { start: drag.start, source };
          onPoint(drag.start);
          keepArea();
        }
        const origin = dragOrigin.current.source;
        tryEdit(() =>
          edit({ polynomial: dragged(origin, picture, toPointer(drag.start), toPointer(drag)) }),
        );
      },
      onArrow(right: number, up: number) {
        hovered.value = [];
        const name = Uint32Array.from(part);
        const term = leadingTerm(source, name);
        if (right !== 0 || term === undefined)
          return navigate({ curvePart: [...partAfter(source, name, right || 1)] });
        keepArea();
        navigate({ curvePart: part });
        const coefficient = (view.terms[term]?.coefficient ?? 0) + up * KEY_STEP;
        tryEdit(() => edit({ polynomial: withCoefficient(source, term, coefficient) }));
      },
    };
  };
  return { good, data, isOutdated, handlers };
}

/** Shows what the polynomial has, and then what the highlighted part is or what to try. */
function Sentences({ good: { source, view }, data }: Pictures) {
  const invitation = view.hasY
    ? "Point at a vertex, an edge or a region to see its dual. Drag it to change the polynomial."
    : "Point at a line or a root, or drag it.";
  const description = describePart(source, Uint32Array.from(data.part));
  return (
    <>
      <b>{view.summary}</b>{" "}
      {description ? (
        keepFormulasWhole(description)
      ) : (
        <>
          {view.factored && `As a function, p = ${view.factored}. `}
          <span class="hint">{invitation}</span>
        </>
      )}
    </>
  );
}

/** Shows the graph of a polynomial in x, beside its lower hull. */
function RootPanels(pictures: Pictures) {
  const { good, data, isOutdated, handlers } = pictures;
  // The hull's axes stay still during a drag.
  const heldArea = useSignal<VisibleArea | undefined>(undefined);
  const hull = useMemo(() => withArea({ lowerHull: data }, heldArea.value), [data, heldArea.value]);
  const hullHandlers = handlers("lowerHull");
  const hullName = good.view.convention === "min" ? "Lower hull" : "Upper hull";
  return (
    <>
      <PlanePanel
        id="roots"
        title="Graph and roots"
        label={`The graph of p; ${KEYS_HELP}`}
        figure={useMemo(() => ({ graph: data }), [data])}
        {...handlers("graph")}
      >
        <Sentences {...pictures} />
      </PlanePanel>
      <Panel
        id="lower-hull"
        title={hullName}
        class="column-panel side-figure tall"
        isOutdated={isOutdated}
      >
        <GeometryPlot
          class="draggable"
          label={`The ${hullName.toLowerCase()} of the terms; ${KEYS_HELP}`}
          figure={hull}
          {...hullHandlers}
          onDrag={(drag) => {
            heldArea.value ??= shownArea(hull);
            hullHandlers.onDrag?.(drag);
          }}
          onRelease={() => {
            heldArea.value = undefined;
          }}
        />
      </Panel>
    </>
  );
}

/** Shows the graph of a polynomial in x and y, over the part of the plane that the curve shows. */
function SurfacePanel({ data, isOutdated }: Pictures) {
  const { surfaceAngles, planeArea } = workspace;
  const figure = useMemo(
    () => ({ surface: { curve: { ...data, area: planeArea ?? undefined }, ...surfaceAngles } }),
    [data, planeArea, surfaceAngles],
  );
  const turn = (right: number, down: number) => {
    const { yaw, pitch } = workspace.surfaceAngles;
    navigate({ surfaceAngles: { yaw: yaw + right, pitch: clamp(pitch + down, 0, Math.PI / 2) } });
  };
  return (
    <Panel
      id="surface"
      title="Graph of p, creased along the curve"
      class="column-panel side-figure"
      isOutdated={isOutdated}
      aside={<span class="hint">Drag to turn it.</span>}
    >
      <GeometryPlot
        class="turnable"
        label="The graph of p in space; drag it or use the arrow keys to turn it"
        figure={figure}
        isOutdated={isOutdated}
        onDrag={({ moved: [right, down] }) =>
          turn(right * RADIANS_PER_PIXEL, down * RADIANS_PER_PIXEL)
        }
        onArrow={(right, up) => turn(right * RADIANS_PER_KEY, -up * RADIANS_PER_KEY)}
      />
    </Panel>
  );
}

/** Shows the curve of a polynomial in x and y, beside its dual subdivision and its graph. */
function CurvePanels(pictures: Pictures) {
  const { data, isOutdated, handlers } = pictures;
  return (
    <>
      <PlanePanel
        id="curve"
        title="Curve"
        label={`The tropical curve; ${KEYS_HELP}`}
        figure={useMemo(() => ({ curve: data }), [data])}
        {...handlers("curve")}
      >
        <Sentences {...pictures} />
      </PlanePanel>
      <Panel
        id="subdivision"
        title="Newton polygon, subdivided"
        class="column-panel side-figure"
        isOutdated={isOutdated}
      >
        <GeometryPlot
          label={`The dual subdivision; ${KEYS_HELP}`}
          figure={useMemo(() => ({ subdivision: data }), [data])}
          {...handlers("subdivision")}
          onDrag={undefined}
        />
      </Panel>
      <SurfacePanel {...pictures} />
    </>
  );
}

export function PolynomialTopic() {
  const typed = useTypedPolynomial(workspace.polynomial, workspace.convention);
  const pictures = usePictures(typed.good, typed.mistake !== undefined);
  const convention = (!typed.mistake && typed.good?.view.convention) || workspace.convention;
  // A new text has other terms, so the selection is dropped and the figure is fitted again.
  const replaced = (polynomial: string) => ({
    polynomial,
    convention,
    curvePart: [],
    planeArea: null,
  });
  const Panels = typed.good?.view.hasY ? CurvePanels : RootPanels;
  return (
    <div class="geometry-view with-inputs">
      <PolynomialPanel
        title="Polynomial"
        convention={convention}
        examples={POLYNOMIALS}
        onConvention={(convention) =>
          commit({ ...replaced(withConvention(typed.text, convention)), convention })
        }
        onExample={(text) => commit(replaced(inConvention(text, convention)))}
      >
        <PolynomialEditor
          name="p"
          polynomial={typed}
          litTerms={pictures?.data.part}
          onType={(text) => edit(replaced(text))}
          onSlide={(polynomial) => edit({ polynomial })}
        />
      </PolynomialPanel>
      {pictures ? (
        <Panels {...pictures} />
      ) : (
        <p class="empty main-figure">The picture appears when the polynomial can be read.</p>
      )}
    </div>
  );
}
