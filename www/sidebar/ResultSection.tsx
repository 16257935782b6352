import type { Cause, RunSummary } from "../../js/wasm/tropiscope.js";
import { problems, results } from "../engine/client";
import { navigate, workspace } from "../state/store";
import { isStale } from "../ui/Panel";
import { counted, spelled } from "../ui/words";
import { short } from "../wasm/tropiscope.js";

const OUTPUT_SHOWN = 2000;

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
        <p class="output" data-testid="output">
          {output.length > 0 ? (
            spelled(output.slice(0, OUTPUT_SHOWN), workspace.modelKind === "alphabet")
          ) : (
            <span class="hint">no output symbols</span>
          )}
          {output.length > OUTPUT_SHOWN &&
            ` … and ${counted(output.length - OUTPUT_SHOWN, "more symbol")}`}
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
    <section class="result" aria-label="Result">
      <div class="panel-head">
        <h2>Result</h2>
        <span class="hint">on the {machine} machine</span>
        {summary && (
          <span class={`badge ${blocked ? "" : summary.status}`} data-testid="status">
            {blocked ? "out of date" : summary.status.replace("-", " ")}
          </span>
        )}
      </div>
      <div class={blocked ? "stale" : ""}>{summary && <Outcome summary={summary} />}</div>
      {unplaced.map(({ message }) => (
        <p key={message} class="message error" role="alert">
          {message}
        </p>
      ))}
    </section>
  );
}
