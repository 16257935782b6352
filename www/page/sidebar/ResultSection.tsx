import type { Cause, RunSummary } from "../../../js/wasm/tropiscope.js";
import { short } from "../../wasm/tropiscope.js";
import { problems, results } from "../engine/client";
import { isStale } from "../panels/Panel";
import { SCROLLABLE } from "../widgets/keys";
import { counted, spelled } from "../widgets/words";
import { panel } from "../workspace/panel-ids";
import { navigate, workspace } from "../workspace/store";

const OUTPUT_SHOWN = 2000;

/** An HMM writes a state for every frame, so a long output is given as its runs. */
function written(output: string[]): string {
  const runs: [string, number][] = [];
  for (const symbol of output) {
    const last = runs.at(-1);
    if (last?.[0] === symbol && results.model?.isHmm && output.length > 20) last[1]++;
    else runs.push([symbol, 1]);
  }
  const shown = runs
    .slice(0, OUTPUT_SHOWN)
    .map(([symbol, count]) => (count > 1 ? `${symbol}×${count}` : symbol));
  return (
    spelled(shown, workspace.modelKind === "alphabet") + (runs.length > OUTPUT_SHOWN ? " …" : "")
  );
}

function shortfall({ status, failedFrame }: RunSummary, cause: Cause | null | undefined): string {
  const what =
    status === "partial"
      ? "No survivor is final, so this is the cheapest one."
      : `No state is left at frame ${failedFrame}.`;
  if (cause === "pruning") return `${what} Pruning is the cause: widen θ or κ.`;
  return `${what} The model is the cause: no beam would do better.`;
}

function Loss() {
  const { death, costLost = 0 } = (!isStale("diagnosis") && results.diagnosis) || {};
  if (!death) return null;
  return (
    <p class="hint">
      {Number.isFinite(costLost) && `${short(costLost)} above the best path. `}
      <button
        type="button"
        class="link lost"
        onClick={() => navigate({ view: "tune", lab: "frames", frame: death.frame })}
      >
        See it lost at frame {death.frame}
      </button>
    </p>
  );
}

function Outcome({ summary }: { summary: RunSummary }) {
  const { status, output, cost, numFrames, totalSurvivors } = summary;
  return (
    <>
      {status !== "no-path" && (
        <p class="output" data-testid="output" {...SCROLLABLE}>
          {output.length > 0 ? written(output) : <span class="hint">no output symbols</span>}
        </p>
      )}
      <p class="hint">
        cost <b data-testid="cost">{short(cost)}</b> · {counted(numFrames, "frame")} ·{" "}
        {counted(totalSurvivors, "survivor")}
      </p>
      <Loss />
      {status !== "complete" && <p class="message warning">{shortfall(summary, results.cause)}</p>}
    </>
  );
}

export function ResultSection() {
  const { summary } = results;
  const machine = workspace.push || workspace.removeEpsilons ? "transformed" : "original";
  const blocked = isStale("summary");
  const unplaced = problems.value.filter(
    ({ stage, cycle }) => !cycle && (stage === "decode" || stage === "transform"),
  );
  return (
    <section class="result" aria-label="Result" {...panel("result")}>
      <div class="panel-head">
        <h2>Result</h2>
        <span class="hint">on the {machine} machine</span>
        {summary && (
          <span class={`badge ${blocked ? "" : summary.status}`} data-testid="status">
            {blocked ? "out of date" : summary.status.replace("-", " ")}
          </span>
        )}
      </div>
      {blocked && problems.value.some(({ cycle }) => cycle) ? (
        <p class="hint">None, while there is a negative cycle.</p>
      ) : (
        <div class={blocked ? "outdated" : ""}>{summary && <Outcome summary={summary} />}</div>
      )}
      {unplaced.map(({ message }) => (
        <p key={message} class="message error" role="alert">
          {message}
        </p>
      ))}
    </section>
  );
}
