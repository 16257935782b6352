// The playback controls for a decode, with a sentence that says what happened in the current frame.
// In it θ is the beam width, η = best cost + θ is the pruning threshold, and κ is the limit on the
// number of survivors (Kaldi's max-active).
import type { ComponentChildren } from "preact";
import type { FrameView } from "../../../../js/wasm/tropiscope.js";
import { formatShort } from "../../../wasm/tropiscope.js";
import { areResultsOfOtherMachine, isStale, results } from "../../engine/results";
import { Transport } from "../../panels/Transport";
import { formatCount, formatStateName, pluralize } from "../../widgets/format.js";
import { navigate, workspace } from "../../workspace/store";

/** Describes what θ and κ pruned. `nearestMiss` is the cheapest state that θ pruned. */
function describePruning({
  nearestMiss,
  prunedByTheta,
  prunedByKappa,
  kappa,
  eta,
}: FrameView): string {
  const clauses: string[] = [];
  if (nearestMiss) {
    const [cost, threshold] = [formatShort(nearestMiss.cost), formatShort(eta)];
    // If the two numbers round to the same text, their difference is given instead. The slack is η
    // − cost, which is negative for a pruned state.
    const excess =
      cost === threshold ? `${formatShort(-nearestMiss.slack)} beyond η` : `${cost} > ${threshold}`;
    const others = prunedByTheta > 1 ? ` and ${formatCount(prunedByTheta - 1)} more` : "";
    clauses.push(`θ prunes ${formatStateName(nearestMiss.name)} (${excess})${others}`);
  }
  if (prunedByKappa > 0) clauses.push(`κ = ${kappa} cuts ${pluralize(prunedByKappa, "state")}`);
  return clauses.join(", ") || "nothing is pruned";
}

/** Describes the frame. `states` lists the states that it reached, cheapest survivor first. */
function describeFrame(view: FrameView): string {
  const { frame, symbol, best, theta, eta, survivors, states } = view;
  const bestState = states[0];
  const prefix = symbol === undefined ? `Frame ${frame}` : `Frame ${frame} reads “${symbol}”`;
  if (!bestState) {
    const emptyFrame = results.summary?.failedFrame ?? frame;
    if (emptyFrame < frame) return `${prefix}: every path ended at frame ${emptyFrame}.`;
    return `${prefix}: ${frame === 0 ? "there is no start state" : "no survivor has an arc that can read it"}, so no path is left.`;
  }
  if (frame === 0) {
    const subject =
      survivors > 1
        ? `the start and the ${pluralize(survivors - 1, "state")} that its ε arcs reach are`
        : "only the start is";
    return `Frame 0: nothing has been read, so ${subject} alive, and nothing is pruned.`;
  }
  const threshold = `η = ${formatShort(best)} + ${formatShort(theta)} = ${formatShort(eta)}`;
  const survivorText = `${formatCount(survivors)} ${survivors === 1 ? "survives" : "survive"}`;
  return `${prefix}: ${formatStateName(bestState.name)} leads at ${formatShort(best)}, so ${threshold}; ${describePruning(view)}; ${survivorText}.`;
}

/** Shows the controls and the sentence. Any `children` follow the sentence. */
export function FrameTransport({ children }: { children?: ComponentChildren }) {
  const last = results.summary?.numFrames ?? 0;
  return (
    <Transport
      unit="frame"
      position={Math.min(workspace.frame, last)}
      last={last}
      onMove={(frame) => navigate({ frame })}
    >
      {areResultsOfOtherMachine.value
        ? "The dimmed panels show the earlier machine."
        : isStale("frame")
          ? "There is nothing new to show until the message beside the model or the input is dealt with."
          : results.frame && describeFrame(results.frame)}
      {children}
    </Transport>
  );
}
