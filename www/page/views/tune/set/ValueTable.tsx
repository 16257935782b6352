import { percent } from "../../../../wasm/tropiscope.js";
import type { Sweep } from "../../../engine/sweep";
import { Panel } from "../../../panels/Panel";
import { DataTable } from "../../../widgets/DataTable";
import { SCROLLABLE } from "../../../widgets/keys";
import { spell } from "../../../widgets/NumberField";
import { grouped } from "../../../widgets/words";
import { commit, workspace } from "../../../workspace/store";
import { CsvButton } from "./CsvButton";
import { curveNames, LETTERS, settingsAt } from "./curves";

export function ValueTable({ sweep, current }: { sweep: Sweep; current?: number }) {
  const [plan, letter] = [sweep.plan.value, LETTERS[workspace.varied]];
  const rows = (sweep.summary.value?.curves[0]?.rows ?? []).map((row, place) => [
    <button
      key={place}
      type="button"
      class="link"
      aria-label={`Set ${letter} to ${spell(row.value)}`}
      aria-current={place === current}
      onClick={() => plan && commit(settingsAt(plan, row.value))}
    >
      {spell(row.value)}
    </button>,
    grouped(row.wordErrors),
    percent(row.errorRate),
    grouped(row.searchErrors),
    grouped(row.survivors),
  ]);
  const aside = (
    <CsvButton sweep={sweep} what="curves" write={() => sweep.curvesCsv(curveNames())} />
  );
  return (
    <Panel id="values" title={`Curve A at each ${letter}`} class="value-table" aside={aside}>
      <div class="scrolls" {...SCROLLABLE}>
        <DataTable
          caption="The set at each value"
          columns={[letter, "Word errors", "Rate", "Search errors", "Survivors"]}
          rows={rows}
        />
      </div>
    </Panel>
  );
}
