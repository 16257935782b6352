import type { ComponentChildren } from "preact";
import type { FrameView } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { isStale, results } from "../../engine/results";
import { Transport } from "../../panels/Transport";
import { counted, grouped, stateCalled } from "../../widgets/words";
import { navigate, workspace } from "../../workspace/store";

function cuts({ nearestMiss, cutByTheta, cutByKappa, kappa, eta }: FrameView): string {
  const parts: string[] = [];
  if (nearestMiss) {
    const [cost, threshold] = [short(nearestMiss.cost), short(eta)];
    const excess =
      cost === threshold ? `${short(-nearestMiss.slack)} beyond η` : `${cost} > ${threshold}`;
    const others = cutByTheta > 1 ? ` and ${grouped(cutByTheta - 1)} more` : "";
    parts.push(`θ prunes ${stateCalled(nearestMiss.name)} (${excess})${others}`);
  }
  if (cutByKappa > 0) parts.push(`κ = ${kappa} cuts ${counted(cutByKappa, "state")}`);
  return parts.join(", ") || "nothing is pruned";
}

function describe(view: FrameView): string {
  const { frame, symbol, best, theta, eta, survivors, sides } = view;
  const leader = sides[0];
  const opening = symbol === undefined ? `Frame ${frame}` : `Frame ${frame} reads “${symbol}”`;
  if (!leader) {
    const died = results.summary?.failedFrame ?? frame;
    if (died < frame) return `${opening}: every path ended at frame ${died}.`;
    return `${opening}: ${frame === 0 ? "there is no start state" : "no survivor has an arc that can read it"}, so no path is left.`;
  }
  if (frame === 0) {
    const closure =
      survivors > 1
        ? `the start and the ${counted(survivors - 1, "state")} that its ε arcs reach are`
        : "only the start is";
    return `Frame 0: nothing has been read, so ${closure} alive, and nothing is pruned.`;
  }
  const threshold = `η = ${short(best)} + ${short(theta)} = ${short(eta)}`;
  const kept = `${grouped(survivors)} ${survivors === 1 ? "survives" : "survive"}`;
  return `${opening}: ${stateCalled(leader.name)} leads at ${short(best)}, so ${threshold}; ${cuts(view)}; ${kept}.`;
}

/** `children` follow the sentence. */
export function FrameTransport({ children }: { children?: ComponentChildren }) {
  const last = results.summary?.numFrames ?? 0;
  return (
    <Transport
      unit="frame"
      position={Math.min(workspace.frame, last)}
      last={last}
      onMove={(frame) => navigate({ frame })}
    >
      {isStale("frame")
        ? "There is nothing new to show until the message beside the model or the input is dealt with."
        : results.frame && describe(results.frame)}
      {children}
    </Transport>
  );
}
