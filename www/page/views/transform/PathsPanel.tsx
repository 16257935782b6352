import type { PathRow } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { Panel } from "../../panels/Panel";
import { DataTable } from "../../widgets/DataTable";
import { SCROLLABLE } from "../../widgets/keys";
import { spelled } from "../../widgets/words";

interface Props {
  shows: "comparison" | "derivation";
  /** Missing if a negative cycle leaves no path cheapest. */
  paths: PathRow[] | undefined;
  /** Whether they were sought both before and after. */
  areChecked: boolean;
}

function Paths({ paths, areChecked }: Props) {
  if (!paths) return <p class="empty">A negative cycle leaves no path cheapest.</p>;
  if (paths.length === 0)
    return <p class="empty">No path leads from the start to a final state.</p>;
  const rows = paths.map(({ input, output, before, after, unchanged }) => [
    spelled(input) || "ε",
    spelled(output) || "ε",
    short(before),
    ...(areChecked ? [short(after), unchanged ? "✓ the same" : "✗ differs"] : []),
  ]);
  const costs = areChecked ? ["Cost before", "Cost after", "Check"] : ["Cost"];
  return <DataTable caption="Best paths" columns={["Input", "Output", ...costs]} rows={rows} />;
}

export function PathsPanel(props: Props) {
  const areSame = props.paths?.every(({ unchanged }) => unchanged) ?? true;
  const title =
    props.areChecked && areSame ? "The best paths cost what they did" : "The best paths";
  return (
    <Panel id="paths" title={title} class="paths-panel" shows={props.shows}>
      <div class="scrolls" {...SCROLLABLE}>
        <Paths {...props} />
      </div>
    </Panel>
  );
}
