// The canvas for a geometric figure. These figures have a WebAssembly module of their own, which
// only the Algebra view and the Geometry view load.

import instantiate, {
  drawGeometry,
  type GeometryFigure,
  geometryHitMap,
  geometrySvg,
  geometryTikz,
} from "../../wasm-geometry/tropiscope.js";
import { type PlotProps, RenderedPlot, type Renderer } from "./Plot";

const GEOMETRY: Renderer<GeometryFigure> = {
  draw: drawGeometry,
  hitMap: geometryHitMap,
  svg: geometrySvg,
  tikz: geometryTikz,
};

let loading: Promise<unknown> | undefined;

/** Loads the module once. Nothing in it may be called before this resolves. */
export function loadGeometry(): Promise<unknown> {
  loading ??= instantiate();
  return loading;
}

export function GeometryPlot(props: PlotProps<GeometryFigure>) {
  return <RenderedPlot {...props} renderer={GEOMETRY} />;
}
