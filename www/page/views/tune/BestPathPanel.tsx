// The Tune tab's panel that says whether pruning lost the best path and, if so, at which frame and
// by what margin. Its `Diagnosis` compares the pruned decode with a reference decode, which is
// unpruned or uses a very wide beam. η is a frame's pruning threshold, its least cost plus θ, and κ
// is max-active. The safe θ or κ is the value from which every larger one keeps the best path.
//
// `Diagnosis.death` is the pruning point: the frame and state at which the best path was pruned. It
// is absent if pruning lost no cost.

import type { Diagnosis, OutputPart } from "../../../../js/wasm/tropiscope.js";
import { formatShort } from "../../../wasm/tropiscope.js";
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
  /**
   * Which output to show: "missing" for the reference decode's, or "extra" for the pruned decode's.
   */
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
function describeDiagnosis({ death: pruningPoint, costLost, bestStatus }: Diagnosis): string {
  if (bestStatus === "no-path")
    return "There is no path even without pruning, so there was none to lose.";
  if (!pruningPoint) return "It survives: this run costs what the reference does.";
  // The trellis adds a Kaldi state's phone to its name, but it lists only the states that it draws.
  const [, stateName = results.diagnosis?.lostStateName ?? String(pruningPoint.state)] =
    results.trellis?.states.find(([id]) => id === pruningPoint.state) ?? [];
  const cause =
    pruningPoint.by === "theta"
      ? `θ pruned it, ${formatShort(pruningPoint.margin)} beyond η`
      : `κ cut it, in place ${pruningPoint.kappaNeeded} and ${formatShort(pruningPoint.margin)} behind the last survivor`;
  const consequence = Number.isFinite(costLost)
    ? `The result costs ${formatShort(costLost)} more.`
    : "No path as complete was left.";
  return `It died at frame ${pruningPoint.frame}, in ${formatStateName(stateName)}: ${cause}. ${consequence}`;
}

/** Shows buttons that go to the pruning point, or widen the beam enough to keep the best path. */
function BeamActions({ death: pruningPoint, safeTheta, safeKappa }: Diagnosis) {
  const theta = roundUpToThousandths(safeTheta);
  // A safe value holds only if nothing else prunes. So the buttons clear the other limit, any
  // controller (a rule that adapts θ) and any schedule of θ for single frames.
  const noOverrides = { controller: null, schedule: [] };
  return (
    <div class="row">
      {pruningPoint && (
        <button type="button" class="primary" onClick={() => goToFrame(pruningPoint.frame)}>
          Go to frame {pruningPoint.frame}
        </button>
      )}
      {pruningPoint?.by === "theta" && (
        <button
          type="button"
          onClick={() =>
            setThetaAt(pruningPoint.frame, roundUpToThousandths(pruningPoint.thetaNeeded))
          }
        >
          Widen that frame to {formatShort(roundUpToThousandths(pruningPoint.thetaNeeded))}
        </button>
      )}
      <button type="button" onClick={() => commit({ ...noOverrides, theta, kappa: null })}>
        Set the safe θ = {formatShort(theta)}
      </button>
      {pruningPoint?.by === "kappa" && (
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
    <Panel
      id="best-path"
      title="The best path"
      class="column-panel death-panel"
      resultName="diagnosis"
    >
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
                <td>{formatShort(diagnosis.bestCost)}</td>
                <td>
                  <AlignedOutput parts={diagnosis.outputs} side="missing" />
                </td>
              </tr>
              <tr>
                <th scope="row">This run</th>
                <td>{formatShort(summary.cost)}</td>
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
