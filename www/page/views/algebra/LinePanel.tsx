import { useMemo } from "preact/hooks";
import { short, softMin } from "../../../wasm/tropiscope.js";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { NumberField } from "../../widgets/NumberField";
import { Tex } from "../../widgets/Tex";
import { edit, workspace } from "../../workspace/store";

export const KEY_STEP = 0.5;
const FARTHEST = 1000;
const LINE = String.raw`y = \min(\alpha + x,\ \beta)`;
const SOFT_SUM = String.raw`a \oplus b = -\tau \log(e^{-a/\tau} + e^{-b/\tau})`;

export function tenths(value: number): number {
  return Math.round(value * 10) / 10;
}

/** With a τ, the smooth curve that sharpens into the line is drawn too. */
export function LinePanel({ tau }: { tau?: number }) {
  const { line } = workspace;
  const { alpha, beta } = line;
  const moveCorner = (x: number, y: number) =>
    edit({ line: { alpha: tenths(y - x), beta: tenths(y) } });
  const field = (name: keyof typeof line, letter: string) => (
    <span class="row">
      {letter}
      <NumberField
        label={letter}
        value={line[name]}
        range={`from −${FARTHEST} to ${FARTHEST}`}
        accepts={(value) => Math.abs(value) <= FARTHEST}
        onChange={(value) => edit({ line: { ...line, [name]: value } })}
      />
    </span>
  );
  // A drag past the edge would widen the axes, and so move itself further, without end.
  const bound = Math.max(6, Math.abs(beta - alpha), Math.abs(beta));
  const held = (value = 0) => Math.max(-bound, Math.min(value, bound));
  return (
    <Panel
      id="line"
      title={tau === undefined ? "A tropical line" : "Two terms"}
      class="column-panel"
      aside={<Tex>{tau === undefined ? LINE : SOFT_SUM}</Tex>}
    >
      <Plot
        class="draggable"
        label="The tropical line; drag its corner or use the arrow keys"
        figure={useMemo(() => ({ line: { ...line, tau: tau ?? 0 } }), [line, tau])}
        onDrag={({ x, y }) => moveCorner(held(x), held(y))}
        onArrow={(right, up) => moveCorner(beta - alpha + right * KEY_STEP, beta + up * KEY_STEP)}
      />
      <div class="row">
        {field("alpha", "α")}
        {field("beta", "β")}
      </div>
      <p class="sentence" aria-live="polite">
        {tau === undefined
          ? `It rises until x = ${short(beta - alpha)}, where its two terms tie, and then stays at ${short(beta)}. Drag the corner.`
          : `Blue is y = (α + x) ⊕ β, and black the tropical line y = min(α + x, β). At x = 0, ${short(alpha)} ⊕ ${short(beta)} = ${short(softMin(tau, alpha, beta))}.`}
      </p>
    </Panel>
  );
}
