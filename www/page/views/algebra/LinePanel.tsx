// The panel that plots y = min(α + x, β), whose corner is at (β − α, β). The paper calls this graph
// a tropical line. One topic of the Algebra view and one of the Geometry view use it.

import { useMemo } from "preact/hooks";
import { formatShort, softMin } from "../../../wasm/tropiscope.js";
import { GeometryPlot } from "../../panels/GeometryPlot";
import { Panel } from "../../panels/Panel";
import { clamp } from "../../widgets/clamp";
import { NumberField } from "../../widgets/NumberField";
import { Tex } from "../../widgets/Tex";
import { edit, workspace } from "../../workspace/store";

/** How far one press of an arrow key moves a line or a halfspace, in the plot's units. */
export const KEY_STEP = 0.5;
/** The largest magnitude of α or β that the user may type. */
const MAX_COEFFICIENT = 1000;
/** The corner can always be dragged at least this far from the origin along each axis. */
const MIN_DRAG_BOUND = 6;
const LINE_TEX = String.raw`y = \min(\alpha + x,\ \beta)`;
const SOFT_SUM_TEX = String.raw`a \oplus b = -\tau \log(e^{-a/\tau} + e^{-b/\tau})`;

export function roundToTenths(value: number): number {
  return Math.round(value * 10) / 10;
}

/**
 * Shows the line with a draggable corner, and fields for α and β. With a temperature `tau`, it also
 * plots the smooth curve y = (α + x) ⊕ β, which tends to the line as τ → 0.
 */
export function LinePanel({ tau }: { tau?: number }) {
  const { line } = workspace;
  const { alpha, beta } = line;
  const moveCorner = (x: number, y: number) =>
    edit({ line: { alpha: roundToTenths(y - x), beta: roundToTenths(y) } });
  const coefficientField = (name: keyof typeof line, letter: string) => (
    <span class="row">
      {letter}
      <NumberField
        label={letter}
        value={line[name]}
        range={`from −${MAX_COEFFICIENT} to ${MAX_COEFFICIENT}`}
        accepts={(value) => Math.abs(value) <= MAX_COEFFICIENT}
        onChange={(value) => edit({ line: { ...line, [name]: value } })}
      />
    </span>
  );
  // Drags are clamped. A drag past the edge would widen the axes, which would move the corner
  // further out, and so on without end.
  const bound = Math.max(MIN_DRAG_BOUND, Math.abs(beta - alpha), Math.abs(beta));
  const limit = (value = 0) => clamp(value, -bound, bound);
  return (
    <Panel
      id="line"
      title={tau === undefined ? "The paper's line" : "Two terms"}
      class="column-panel"
      aside={<Tex>{tau === undefined ? LINE_TEX : SOFT_SUM_TEX}</Tex>}
    >
      <GeometryPlot
        class="draggable"
        label="The graph of y = min(α + x, β); drag its corner or use the arrow keys"
        figure={useMemo(() => ({ line: { ...line, tau: tau ?? 0 } }), [line, tau])}
        onDrag={({ x, y }) => moveCorner(limit(x), limit(y))}
        onArrow={(right, up) => moveCorner(beta - alpha + right * KEY_STEP, beta + up * KEY_STEP)}
      />
      <div class="row">
        {coefficientField("alpha", "α")}
        {coefficientField("beta", "β")}
      </div>
      <p class="sentence" aria-live="polite">
        {tau === undefined
          ? `It rises until x = ${formatShort(beta - alpha)}, where its two terms tie, and then stays at ${formatShort(beta)}. The paper calls this graph a tropical line. Geometers keep that name for the three rays of min(x, y, 0).`
          : `Blue is y = (α + x) ⊕ β, and black is y = min(α + x, β). At x = 0, ${formatShort(alpha)} ⊕ ${formatShort(beta)} = ${formatShort(softMin(tau, alpha, beta))}.`}
      </p>
    </Panel>
  );
}
