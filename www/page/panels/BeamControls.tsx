// The sidebar's pruning controls: the beam θ, and κ, the most states that survive a frame (Kaldi's
// max-active).

import { formatNumber, pluralize } from "../widgets/format";
import { LiveFields } from "../widgets/LiveFields";
import { NumberField } from "../widgets/NumberField";
import { Term } from "../widgets/Term";
import { panelAttributes } from "../workspace/panel-ids";
import { CONTROLLER_TEXTS, THETA_RANGE } from "../workspace/pruning";
import { commit, edit, workspace } from "../workspace/store";

/** The controls' value for no pruning. The workspace stores it as null. */
const UNLIMITED = Number.POSITIVE_INFINITY;

/** Returns evenly spaced values from `from` up to but not including `to`, to two decimals. */
function evenlySpaced(from: number, to: number, stride: number): number[] {
  const count = Math.round((to - from) / stride);
  return Array.from({ length: count }, (_, index) => Number((from + index * stride).toFixed(2)));
}

/** The θ slider's stops. They are closest at narrow beams, where a small change matters most. */
const THETA_STOPS = [
  ...evenlySpaced(0, 1, 0.05),
  ...evenlySpaced(1, 4, 0.1),
  ...evenlySpaced(4, 10, 0.25),
  ...evenlySpaced(10, 20, 0.5),
  ...evenlySpaced(20, 52.5, 2.5),
  UNLIMITED,
];
/** The κ slider's stops. */
const KAPPA_STOPS = [
  ...evenlySpaced(1, 16, 1),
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
  UNLIMITED,
];

interface Props {
  symbol: string;
  /** A short description, shown after the symbol. */
  description: string;
  /** The workspace field that the control sets. */
  field: "theta" | "kappa";
  /** The values that the slider can take, in ascending order. */
  stops: number[];
  /** The valid values, in words, for the number field's error message. */
  range: string;
  accepts(value: number): boolean;
}

/** Shows a slider and a number field for θ or κ. */
function BeamControl({ symbol, description, field, stops, ...validation }: Props) {
  const value = workspace[field] ?? UNLIMITED;
  const set = (value: number) => edit({ [field]: value === UNLIMITED ? null : value });
  return (
    <LiveFields class="beam">
      <span class="beam-name">
        <b>{symbol}</b> <Term name={field}>{description}</Term>
      </span>
      <input
        type="range"
        aria-label={`${symbol} slider`}
        aria-valuetext={formatNumber(value)}
        min={0}
        max={stops.length - 1}
        value={stops.findLastIndex((stop) => stop <= value)}
        onInput={(event) => set(stops[event.currentTarget.valueAsNumber] ?? UNLIMITED)}
      />
      <NumberField label={symbol} value={value} onChange={set} {...validation} />
    </LiveFields>
  );
}

/**
 * Shows a note if a controller (a rule that adapts θ in each frame) or a per-frame schedule
 * overrides θ. Without the note, the slider would seem broken.
 */
function OverrideNote() {
  const { controller, schedule } = workspace;
  if (!controller && schedule.length === 0) return null;
  const causes = [
    controller && `adapted by “${CONTROLLER_TEXTS[controller.kind].name}”`,
    schedule.length > 0 && `set apart in ${pluralize(schedule.length, "frame")}`,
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

/** Shows the controls for θ and κ. */
export function BeamControls() {
  return (
    <section class="beams" aria-label="Pruning" {...panelAttributes("beam")}>
      <BeamControl
        symbol="θ"
        description="beam width"
        field="theta"
        stops={THETA_STOPS}
        {...THETA_RANGE}
      />
      <BeamControl
        symbol="κ"
        description="most states"
        field="kappa"
        stops={KAPPA_STOPS}
        range="a whole number from 1 up, or ∞"
        accepts={(kappa) => kappa === UNLIMITED || (Number.isInteger(kappa) && kappa >= 1)}
      />
      <OverrideNote />
    </section>
  );
}
