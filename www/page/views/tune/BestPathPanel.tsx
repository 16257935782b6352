// The Tune tab's panel that says whether pruning lost the best path and, if so, at which frame and
// by what margin. Its `Diagnosis` compares the pruned decode with a reference decode, which is
// unpruned or uses a very wide beam. η is a frame's pruning threshold, its least cost plus θ, and κ
// is max-active. The safe θ or κ is the value from which every larger one keeps the best path.

import type { Diagnosis, OutputPart } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { formatStateName, joinSymbols } from "../../widgets/format.js";
import { commit } from "../../workspace/store";
import { goToFrame } from "../decode/cursor";
import { ModelErrorNote } from "./ModelErrorNote";
import { roundUpToThousandths, setThetaAt } from "./schedule";

/** The number of symbols kept at each end of a long stretch of output that is abbreviated. */
const CONTEXT_SYMBOLS = 6;
/** The most stretches of the alignment that are displayed. */
const MAX_PARTS = 60;

interface OutputProps {
  /** The alignment of the two decodes' outputs, as stretches that are shared or belong to one. */
  parts: OutputPart[];
  /** Which output to show: "missing" parts are the reference's, and "extra" the pruned decode's. */
  side: "missing" | "extra";
}

/** Shows one decode's output, marked where the other's differs. Long stretches are abbreviated. */
function AlignedOutput({ parts, side }: OutputProps) {
  const visibleParts = parts
    .slice(0, MAX_PARTS)
    .filter(({ edit }) => edit === "same" || edit === side);
  const Mark = side === "missing" ? "ins" : "del";
  if (visibleParts.length === 0) return <span class="hint">nothing</span>;
  return (
    <>
      {visibleParts.map(({ edit, symbols }, index) => {
        const isLong = symbols.length > 2 * CONTEXT_SYMBOLS + 1;
        const text = `${joinSymbols(isLong ? [...symbols.slice(0, CONTEXT_SYMBOLS), "…", ...symbols.slice(-CONTEXT_SYMBOLS)] : symbols)} `;
        return edit === "same" ? text : <Mark key={index}>{text}</Mark>;
      })}
      {parts.length > MAX_PARTS && "…"}
    </>
  );
}

/** Returns a sentence that says whether the best path survived, or where and why it was pruned. */
function describeDiagnosis({ death, costLost, bestStatus }: Diagnosis): string {
  if (bestStatus === "no-path")
    return "There is no path even without pruning, so there was none to lose.";
  if (!death) return "It survives: this run costs what the unpruned one does.";
  const stateName =
    results.trellis?.states.find(([id]) => id === death.state)?.[1] ?? String(death.state);
  const cause =
    death.by === "theta"
      ? `θ pruned it, ${short(death.margin)} beyond η`
      : `κ cut it, in place ${death.kappaNeeded} and ${short(death.margin)} behind the last survivor`;
  const consequence = Number.isFinite(costLost)
    ? `The result costs ${short(costLost)} more.`
    : "No path as complete was left.";
  return `It died at frame ${death.frame}, in ${formatStateName(stateName)}: ${cause}. ${consequence}`;
}

/** Shows buttons that go to the pruning point, or widen the beam enough to keep the best path. */
function BeamActions({ death, safeTheta, safeKappa }: Diagnosis) {
  const theta = roundUpToThousandths(safeTheta);
  // A safe value holds only if no controller or per-frame schedule overrides θ.
  const noOverrides = { controller: null, schedule: [] };
  return (
    <div class="row">
      {death && (
        <button type="button" class="primary" onClick={() => goToFrame(death.frame)}>
          Go to frame {death.frame}
        </button>
      )}
      {death?.by === "theta" && (
        <button
          type="button"
          onClick={() => setThetaAt(death.frame, roundUpToThousandths(death.thetaNeeded))}
        >
          Widen that frame to {short(roundUpToThousandths(death.thetaNeeded))}
        </button>
      )}
      <button type="button" onClick={() => commit({ ...noOverrides, theta, kappa: null })}>
        Set the safe θ = {short(theta)}
      </button>
      {death?.by === "kappa" && (
        <button
          type="button"
          onClick={() => commit({ ...noOverrides, theta: null, kappa: safeKappa })}
        >
          Set the safe κ = {safeKappa}
        </button>
      )}
    </div>
  );
}

/** Shows the diagnosis, the ways to keep the best path, and both decodes' costs and outputs. */
export function BestPathPanel() {
  const { diagnosis, summary } = results;
  return (
    <Panel id="best-path" title="The best path" class="column-panel death-panel" shows="diagnosis">
      {diagnosis && summary && (
        <>
          <ModelErrorNote />
          <p class="sentence" data-testid="death">
            {describeDiagnosis(diagnosis)}
          </p>
          <BeamActions {...diagnosis} />
          <table class="data" aria-label="The two outputs">
            <thead>
              <tr>
                <th scope="col">Run</th>
                <th scope="col">Cost</th>
                <th scope="col">Output</th>
              </tr>
            </thead>
            <tbody>
              <tr>
                <th scope="row">{diagnosis.referenceKappa ? "Wide beam" : "Unpruned"}</th>
                <td>{short(diagnosis.bestCost)}</td>
                <td>
                  <AlignedOutput parts={diagnosis.outputs} side="missing" />
                </td>
              </tr>
              <tr>
                <th scope="row">This run</th>
                <td>{short(summary.cost)}</td>
                <td>
                  <AlignedOutput parts={diagnosis.outputs} side="extra" />
                </td>
              </tr>
            </tbody>
          </table>
        </>
      )}
    </Panel>
  );
}
