import { NumberField, spell } from "../widgets/NumberField";
import { Term } from "../widgets/Term";
import { counted } from "../widgets/words";
import { panel } from "../workspace/panel-ids";
import { CONTROLLERS } from "../workspace/pruning";
import { commit, edit, workspace } from "../workspace/store";

const NONE = Number.POSITIVE_INFINITY;

/** From `from` up to but not including `to`. */
function steps(from: number, to: number, step: number): number[] {
  const count = Math.round((to - from) / step);
  return Array.from({ length: count }, (_, index) => Number((from + index * step).toFixed(2)));
}

// Fine where beams are narrow, since that is where a little changes much.
const THETAS = [
  ...steps(0, 1, 0.05),
  ...steps(1, 4, 0.1),
  ...steps(4, 10, 0.25),
  ...steps(10, 20, 0.5),
  ...steps(20, 52.5, 2.5),
  NONE,
];
const KAPPAS = [
  ...steps(1, 16, 1),
  16,
  20,
  24,
  32,
  48,
  64,
  100,
  200,
  500,
  1000,
  2000,
  5000,
  10000,
  NONE,
];

export const THETA_RANGE = {
  range: "a number from 0 to ∞",
  accepts: (theta: number) => theta >= 0,
};

interface Props {
  symbol: string;
  meaning: string;
  field: "theta" | "kappa";
  stops: number[];
  range: string;
  accepts(value: number): boolean;
}

function BeamControl({ symbol, meaning, field, stops, ...validity }: Props) {
  const value = workspace[field] ?? NONE;
  const set = (value: number) => edit({ [field]: value === NONE ? null : value });
  return (
    <div class="beam">
      <span class="beam-name">
        <b>{symbol}</b> <Term name={field}>{meaning}</Term>
      </span>
      <input
        type="range"
        aria-label={`${symbol} slider`}
        aria-valuetext={spell(value)}
        min={0}
        max={stops.length - 1}
        value={stops.findLastIndex((stop) => stop <= value)}
        onInput={(event) => set(stops[event.currentTarget.valueAsNumber] ?? NONE)}
      />
      <NumberField label={symbol} value={value} onChange={set} {...validity} />
    </div>
  );
}

/** So that the slider does not seem broken when something else is setting θ. */
function Overrides() {
  const { controller, schedule } = workspace;
  if (!controller && schedule.length === 0) return null;
  const causes = [
    controller && `adapted by “${CONTROLLERS[controller.kind].name}”`,
    schedule.length > 0 && `set apart in ${counted(schedule.length, "frame")}`,
  ];
  return (
    <p class="hint">
      θ is {causes.filter(Boolean).join(", and ")}.{" "}
      <button type="button" class="link" onClick={() => commit({ controller: null, schedule: [] })}>
        Back to one θ
      </button>
    </p>
  );
}

export function BeamControls() {
  return (
    <section class="beams" aria-label="Pruning" {...panel("beam")}>
      <BeamControl symbol="θ" meaning="beam width" field="theta" stops={THETAS} {...THETA_RANGE} />
      <BeamControl
        symbol="κ"
        meaning="most states"
        field="kappa"
        stops={KAPPAS}
        range="a whole number from 1 up, or ∞"
        accepts={(kappa) => kappa === NONE || (Number.isInteger(kappa) && kappa >= 1)}
      />
      <Overrides />
    </section>
  );
}
