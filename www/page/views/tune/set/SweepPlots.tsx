import { useMemo } from "preact/hooks";
import type {
  SweepAxis,
  SweepFigure,
  SweepMark,
  SweepPlan,
  SweepRow,
  SweepSummary,
} from "../../../../../js/wasm/tropiscope.js";
import { percent } from "../../../../wasm/tropiscope.js";
import { Panel } from "../../../panels/Panel";
import { type Place, Plot } from "../../../panels/Plot";
import { Legend } from "../../../widgets/Legend";
import { spell } from "../../../widgets/NumberField";
import { counted } from "../../../widgets/words";
import { commit, workspace } from "../../../workspace/store";
import { LETTERS, letterOf, settingsAt } from "./curves";

interface Quantity extends SweepAxis {
  of(row: SweepRow): number;
}

const ERRORS: Quantity = { title: "word error rate, %", knee: 1, of: (row) => 100 * row.errorRate };
const SEARCH: Quantity = { title: "search errors", knee: 1, of: (row) => row.searchErrors };
const WORK: Quantity = {
  title: "work: survivors a frame",
  knee: 1,
  of: (row) => row.survivorsPerFrame,
};
const KNEES = { theta: undefined, kappa: 1, scale: 0.01 };

interface Props {
  plan?: SweepPlan;
  summary?: SweepSummary;
  current?: number;
}

function figureOf(x: Quantity, y: Quantity, { plan, summary, current }: Props): SweepFigure {
  const [first] = summary?.curves ?? [];
  const marks: SweepMark[] = [];
  if (first?.reference && y === ERRORS)
    marks.push({ name: plan?.reference ?? "", at: y.of(first.reference), isUpright: false });
  if (first?.floor !== undefined && [x, y].includes(WORK))
    marks.push({ name: "floor", at: first.floor, isUpright: x === WORK });
  const pointOf = (row: SweepRow, curve: number) => ({
    x: x.of(row),
    y: y.of(row),
    range:
      y === ERRORS && x !== WORK
        ? (row.errorRange.map((end) => 100 * end) as [number, number])
        : undefined,
    tip: `${letterOf(curve)} at ${spell(row.value)}: ${percent(row.errorRate)}, ${counted(row.searchErrors, "search error")}, ${row.survivorsPerFrame.toFixed(1)} survivors`,
  });
  return {
    x: { title: x.title, knee: x.knee },
    y: { title: y.title, knee: y.knee },
    curves: summary?.curves.map(({ rows }, curve) => rows.map((row) => pointOf(row, curve))) ?? [],
    marks,
    recommended: first?.recommendation?.row,
    current,
  };
}

export function SweepPlots(props: Props) {
  const { plan, summary, current } = props;
  const letter = LETTERS[workspace.varied];
  const plots = useMemo(() => {
    const varied: Quantity = {
      title: letter,
      knee: KNEES[workspace.varied],
      of: (row) => row.value,
    };
    const planned: [string, Quantity, Quantity][] = [
      [`Word error rate against ${letter}`, varied, ERRORS],
      [`Search errors against ${letter}`, varied, SEARCH],
      [`Work against ${letter}`, varied, WORK],
      ["Word error rate against work", WORK, ERRORS],
    ];
    return planned.map(([label, x, y]) => ({ label, figure: { sweep: figureOf(x, y, props) } }));
  }, [summary, current, letter]);
  const pick = ({ target }: Place) => {
    const value = plan?.values[target?.handle ?? -1];
    if (plan && value !== undefined) commit(settingsAt(plan, value));
  };
  const aside = (
    <>
      <span class="hint">
        Click a point to set {letter}. The band holds the rate with 95% confidence.
      </span>
      <Legend items={{ near: "recommended", chosen: "in the table of utterances" }} />
    </>
  );
  return (
    <Panel id="sweep" title="Errors and work" class="sweep-panel" aside={aside}>
      {plots.map(({ label, figure }) => (
        <Plot key={label} label={label} figure={figure} onPick={pick} />
      ))}
    </Panel>
  );
}
