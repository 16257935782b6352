// The table of a test set's errors and work at each value of the swept parameter: the beam θ,
// max-active κ or the acoustic scale. Each swept configuration is a curve. The table shows only the
// first, curve A, which is the selected machine's, but the CSV file has them all.

import { formatPercent } from "../../../../wasm/tropiscope.js";
import type { Sweep } from "../../../engine/sweep";
import { Panel } from "../../../panels/Panel";
import { DataTable } from "../../../widgets/DataTable";
import { formatCount, formatNumber } from "../../../widgets/format";
import { SCROLLABLE } from "../../../widgets/keys";
import { commit, workspace } from "../../../workspace/store";
import { CsvButton } from "./CsvButton";
import { curveNames, PARAMETER_SYMBOLS, settingsAt, unitNames } from "./curves";

/**
 * Shows the table. Clicking a value applies it to the workspace. `valueIndex` is the index of the
 * row to mark as current.
 */
export function ValueTable({ sweep, valueIndex }: { sweep: Sweep; valueIndex?: number }) {
  const plan = sweep.plan.value;
  const symbol = PARAMETER_SYMBOLS[workspace.varied];
  const { Unit } = unitNames(sweep.summary.value);
  const rows = (sweep.summary.value?.curves[0]?.rows ?? []).map((row, index) => [
    <button
      key={index}
      type="button"
      class="link"
      aria-label={`Set ${symbol} to ${formatNumber(row.value)}`}
      aria-current={index === valueIndex}
      onClick={() => plan && commit(settingsAt(plan, row.value))}
    >
      {formatNumber(row.value)}
    </button>,
    formatCount(row.wordErrors),
    [row.substitutions, row.deletions, row.insertions].map(formatCount).join(" / "),
    formatPercent(row.errorRate),
    formatCount(row.searchErrors),
    formatCount(row.survivors),
  ]);
  const aside = (
    <CsvButton sweep={sweep} name="curves" toCsv={() => sweep.curvesCsv(curveNames())} />
  );
  return (
    <Panel id="values" title={`Curve A at each ${symbol}`} class="value-table" aside={aside}>
      <div class="scrolls" {...SCROLLABLE}>
        <DataTable
          caption="The set at each value"
          columns={[
            symbol,
            `${Unit} errors`,
            "Sub / del / ins",
            "Rate",
            "Search errors",
            "Survivors",
          ]}
          rows={rows}
        />
      </div>
    </Panel>
  );
}
