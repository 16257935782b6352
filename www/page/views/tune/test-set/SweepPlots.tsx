// The four plots of a sweep, which decodes a test set at a range of values of θ, κ or the acoustic
// scale. Each swept configuration is one curve, lettered from A. A search error is an utterance in
// which pruning lost the reference decode's best path.
//
// θ is the beam and κ is max-active. A `SweepPlan` says which parameter is swept, and at which
// values. Curve A, the baseline, is the selected machine's.

import { useMemo } from "preact/hooks";
import type {
  GuideLine,
  SweepAxis,
  SweepFigure,
  SweepPlan,
  SweepRow,
  SweepSummary,
} from "../../../../../js/wasm/tropiscope.js";
import { formatPercent } from "../../../../wasm/tropiscope.js";
import { Panel } from "../../../panels/Panel";
import { Plot, type PlotPoint } from "../../../panels/Plot";
import { formatNumber, pluralize } from "../../../widgets/format";
import { Legend } from "../../../widgets/Legend";
import { commit, workspace } from "../../../workspace/store";
import { curveLetter, PARAMETER_SYMBOLS, settingsAt, unitNames } from "./curves";

/**
 * A quantity to plot on an axis. The axis is linear up to about its `knee`, and logarithmic beyond;
 * without a knee, it is linear throughout.
 */
interface Quantity extends SweepAxis {
  /** Returns the quantity from the results at one parameter value. */
  valueAt(row: SweepRow): number;
}

const ERROR_RATE: Quantity = {
  title: "error rate, %",
  knee: 1,
  valueAt: (row) => 100 * row.errorRate,
};
const SEARCH_ERRORS: Quantity = {
  title: "search errors",
  knee: 1,
  valueAt: (row) => row.searchErrors,
};
const WORK: Quantity = {
  title: "work: survivors a frame",
  knee: 1,
  valueAt: (row) => row.survivorsPerFrame,
};
/** The knee of the axis for each swept parameter. */
const KNEES = { theta: undefined, kappa: 1, scale: 0.01 };

interface Props {
  plan?: SweepPlan;
  summary?: SweepSummary;
  /** The index of the parameter value to highlight, which the table of utterances shows. */
  valueIndex?: number;
}

/** Returns the figure that plots `y` against `x` for every curve. */
function figureOf(x: Quantity, y: Quantity, { plan, summary, valueIndex }: Props): SweepFigure {
  const [baseline] = summary?.curves ?? [];
  const guideLines: GuideLine[] = [];
  // A horizontal line marks the word error rate of the reference decode.
  if (baseline?.reference && y === ERROR_RATE)
    guideLines.push({
      name: plan?.reference ?? "",
      at: y.valueAt(baseline.reference),
      isVertical: false,
    });
  // The floor is the least work with which any per-frame choice of θ keeps every best path.
  if (baseline?.floor !== undefined && [x, y].includes(WORK))
    guideLines.push({ name: "floor", at: baseline.floor, isVertical: x === WORK });
  const pointOf = (row: SweepRow, curve: number) => ({
    x: x.valueAt(row),
    y: y.valueAt(row),
    // The confidence band is drawn only in the plot of the error rate against the parameter.
    range:
      y === ERROR_RATE && x !== WORK
        ? (row.errorRateInterval.map((end) => 100 * end) as [number, number])
        : undefined,
    tip: `${curveLetter(curve)} at ${formatNumber(row.value)}: ${formatPercent(row.errorRate)}, ${pluralize(row.searchErrors, "search error")}, ${row.survivorsPerFrame.toFixed(1)} survivors`,
  });
  return {
    x: { title: x.title, knee: x.knee },
    y: {
      title: y === ERROR_RATE ? `${unitNames(summary).unit} ${y.title}` : y.title,
      knee: y.knee,
    },
    curves: summary?.curves.map(({ rows }, curve) => rows.map((row) => pointOf(row, curve))) ?? [],
    guideLines,
    recommended: baseline?.recommendation?.row,
    current: valueIndex,
  };
}

/** Shows the plots. Clicking a point applies its parameter value to the workspace. */
export function SweepPlots(props: Props) {
  const { plan, summary, valueIndex } = props;
  const symbol = PARAMETER_SYMBOLS[workspace.varied];
  const plots = useMemo(() => {
    const parameter: Quantity = {
      title: symbol,
      knee: KNEES[workspace.varied],
      valueAt: (row) => row.value,
    };
    const plot = (label: string, x: Quantity, y: Quantity) => ({
      label,
      figure: { sweep: figureOf(x, y, props) },
    });
    const { Unit } = unitNames(summary);
    return [
      plot(`${Unit} error rate against ${symbol}`, parameter, ERROR_RATE),
      plot(`Search errors against ${symbol}`, parameter, SEARCH_ERRORS),
      plot(`Work against ${symbol}`, parameter, WORK),
      plot(`${Unit} error rate against work`, WORK, ERROR_RATE),
    ];
  }, [summary, valueIndex, symbol]);
  const applyPoint = ({ target }: PlotPoint) => {
    // A clicked point's `handle` is its index among the swept values.
    const value = plan?.values[target?.handle ?? -1];
    if (plan && value !== undefined) commit(settingsAt(plan, value));
  };
  const aside = (
    <>
      <span class="hint">
        Click a point to set {symbol}. The band holds the rate with 95% confidence.
      </span>
      <Legend items={{ near: "recommended", chosen: "in the table of utterances" }} />
    </>
  );
  return (
    <Panel id="sweep" title="Errors and work" class="sweep-panel" aside={aside}>
      {plots.map(({ label, figure }) => (
        <Plot key={label} label={label} figure={figure} onPick={applyPoint} />
      ))}
    </Panel>
  );
}
