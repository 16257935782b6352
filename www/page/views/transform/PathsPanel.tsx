// The Transform tab's table of a machine's best paths. After an operation that should preserve
// weights, the table checks that each path's string pair costs the same as before.

import type { PathRow } from "../../../../js/wasm/tropiscope.js";
import { formatShort } from "../../../wasm/tropiscope.js";
import { Panel } from "../../panels/Panel";
import { DataTable } from "../../widgets/DataTable";
import { joinSymbols } from "../../widgets/format.js";
import { SCROLLABLE } from "../../widgets/keys";

interface Props {
  /** The engine result that the paths come from. The panel dims while that result is stale. */
  resultName: "comparison" | "derivation";
  /** The best paths, or undefined if a negative cycle means that no path is cheapest. */
  paths: PathRow[] | undefined;
  /** Whether each string pair's cost was computed both before and after the operation. */
  comparesCosts: boolean;
}

/** Shows the table of paths, or the reason why there are none. */
function PathTable({ paths, comparesCosts }: Props) {
  if (!paths) return <p class="empty">A negative cycle leaves no path cheapest.</p>;
  if (paths.length === 0)
    return <p class="empty">No path leads from the start to a final state.</p>;
  const rows = paths.map(({ input, output, before, after, unchanged }) => [
    joinSymbols(input) || "ε",
    joinSymbols(output) || "ε",
    formatShort(before),
    ...(comparesCosts ? [formatShort(after), unchanged ? "✓ the same" : "✗ differs"] : []),
  ]);
  const costColumns = comparesCosts ? ["Cost before", "Cost after", "Check"] : ["Cost"];
  return (
    <DataTable caption="Best paths" columns={["Input", "Output", ...costColumns]} rows={rows} />
  );
}

/** Shows the best paths in a panel whose title says whether their costs were preserved. */
export function PathsPanel(props: Props) {
  const areSame = props.paths?.every(({ unchanged }) => unchanged) ?? true;
  const title =
    props.comparesCosts && areSame ? "The best paths cost what they did" : "The best paths";
  return (
    <Panel id="paths" title={title} class="paths-panel" resultName={props.resultName}>
      <div class="scrolls" {...SCROLLABLE}>
        <PathTable {...props} />
      </div>
    </Panel>
  );
}
