// The Algebra topic "Why tropical". At temperature τ, costs add as
// a ⊕ b = −τ log(e^(−a/τ) + e^(−b/τ)), which is the log semiring at τ = 1 and tends to min(a, b) as
// τ → 0. The topic shows that limit for two terms, and for the sum over all paths that read the
// input. That sum's `total` is undefined if ε cycles keep it from converging.

import type { PathSum } from "../../../../js/wasm/tropiscope.js";
import { formatPercent, formatProbability, formatShort } from "../../../wasm/tropiscope.js";
import { isStale, problems, results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { Divider } from "../../widgets/Divider";
import { SCROLLABLE } from "../../widgets/keys";
import { navigate, workspace } from "../../workspace/store";
import { DecodeGraphPanel } from "../decode/DecodeGraphPanel.js";
import { LinePanel } from "./LinePanel";
import { TauControl } from "./TauControl";

/** Shows a table cell with a share, from 0 to 1, as a percentage and a bar. */
function ShareCell({ share }: { share: number }) {
  return (
    <td class="share">
      <span class="percent">{formatPercent(share)}</span>
      <span class="bar" style={{ "--share": share }} />
    </td>
  );
}

/** Lists the cheapest paths with each one's share of the sum, and then the share of all others. */
function PathTable({ sum: { paths, rest: unlistedShare, total } }: { sum: PathSum }) {
  return (
    <table class="data" aria-label="The cheapest paths through the input">
      <thead>
        <tr>
          {["States", "Cost", "Probability", "Share of the sum"].map((name) => (
            <th key={name} scope="col">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {paths.map(({ states, output, cost, share }, rank) => (
          <tr key={rank}>
            <td>
              {states} {!results.model?.isHmm && <span class="hint">writes {output || "ε"}</span>}
            </td>
            <td>{formatShort(cost)}</td>
            <td>{formatProbability(cost)}</td>
            {total === undefined ? <td /> : <ShareCell share={share} />}
          </tr>
        ))}
        {unlistedShare !== undefined && total !== undefined && (
          <tr>
            <td colSpan={3}>all the others</td>
            <ShareCell share={unlistedShare} />
          </tr>
        )}
      </tbody>
    </table>
  );
}

/** Returns a sentence that compares the cost of all paths together with the best path's cost. */
function describeSum({ tau, total, paths: [best] }: PathSum): string {
  if (!best) return "No path reads this input and ends in a final state.";
  if (total === undefined)
    return `At τ = ${formatShort(tau)} the sum does not settle: each turn of an ε cycle adds too much.`;
  const totalClause = `At τ = ${formatShort(tau)} all the paths together cost ${formatShort(total)}`;
  if (tau === 0)
    return `${totalClause}, which is just the best one's cost. That is what a decoder finds.`;
  const probabilityClause =
    tau === 1 ? `: their probabilities add up to ${formatProbability(total)}` : "";
  return `${totalClause}${probabilityClause}. The best alone costs ${formatShort(best.cost)}.`;
}

/** Shows the sum over all paths, or the error that prevents computing it. */
function SumPanel() {
  const sum = isStale("pathSum") ? undefined : results.pathSum;
  const error = problems.value.find(({ stage }) => stage === "algebra") ?? problems.value[0];
  return (
    <Panel id="sum" title="Every path through this input" class="column-panel sum-panel">
      <div class="scrolls" {...SCROLLABLE}>
        {sum ? <PathTable sum={sum} /> : <p class="empty">{error?.message}</p>}
      </div>
      <p class="sentence" data-testid="sum">
        {sum && describeSum(sum)}
      </p>
    </Panel>
  );
}

/** Shows the two-term plot, the sum over paths, the graph, and the controls for τ. */
export function TropicalTopic() {
  const { tau } = workspace;
  return (
    <>
      <div class="tropical-view">
        <LinePanel tau={tau} />
        <SumPanel />
        <DecodeGraphPanel hidesHighlights />
        <Divider kind="row" tracks={[1, 2]} span="2 / 3" />
        <Divider kind="column" tracks={[1, 2]} />
      </div>
      <div class="transport">
        <p class="sentence">
          At τ = 1, ⊕ adds probabilities. At τ = 0 it is min, and the arithmetic is tropical. The
          two never differ by more than τ log 2 for two terms.
        </p>
        <div class="transport-controls">
          <TauControl onChange={(tau) => navigate({ tau })} />
        </div>
      </div>
    </>
  );
}
