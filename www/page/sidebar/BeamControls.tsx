import { LiveFields } from "../widgets/LiveFields";
import { NumberField, spell } from "../widgets/NumberField";
import { Term } from "../widgets/Term";
import { counted } from "../widgets/words";
import { panel } from "../workspace/panel-ids";
import { CONTROLLER_WORDS, THETA_RANGE } from "../workspace/pruning";
import { commit, edit, workspace } from "../workspace/store";

const NONE = Number.POSITIVE_INFINITY;

/** From `from` up to but not including `to`. */
function evenly(from: number, to: number, stride: number): number[] {
  const count = Math.round((to - from) / stride);
  return Array.from({ length: count }, (_, index) => Number((from + index * stride).toFixed(2)));
}

// Fine where beams are narrow, since that is where a little changes much.
const THETAS = [
  ...evenly(0, 1, 0.05),
  ...evenly(1, 4, 0.1),
  ...evenly(4, 10, 0.25),
  ...evenly(10, 20, 0.5),
  ...evenly(20, 52.5, 2.5),
  NONE,
];
const KAPPAS = [
  ...evenly(1, 16, 1),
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
    <LiveFields class="beam">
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
    </LiveFields>
  );
}

/** So that the slider does not seem broken when something else is setting θ. */
function Overrides() {
  const { controller, schedule } = workspace;
  if (!controller && schedule.length === 0) return null;
  const causes = [
    controller && `adapted by “${CONTROLLER_WORDS[controller.kind].name}”`,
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
