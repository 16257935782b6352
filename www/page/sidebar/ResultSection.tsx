import type { ComponentChildren } from "preact";
import type { Cause, RunSummary } from "../../../js/wasm/tropiscope.js";
import type { Problem } from "../../messages/engine";
import { short } from "../../wasm/tropiscope.js";
import { isStale, problems, results } from "../engine/results";
import { openingWarnings } from "../files/open";
import { InnerPartNotice, isShowingInnerPart } from "../panels/InnerPartNotice";
import { AlignedWords } from "../widgets/AlignedWords";
import { SCROLLABLE } from "../widgets/keys";
import { counted, spelled } from "../widgets/words";
import { nameOf } from "../workspace/chain";
import { panel } from "../workspace/panel-ids";
import { model, navigate, workspace } from "../workspace/store";
import { isSimple, shownInWords } from "../workspace/switches";

const OUTPUT_SHOWN = 2000;
const TEXT_SHOWN = 10_000;

/** An HMM writes a state for every frame, so a long output is given as its runs. */
function written({ output, text, isRunningText }: RunSummary): string {
  if (isRunningText) return text.length > TEXT_SHOWN ? `${text.slice(0, TEXT_SHOWN)} …` : text;
  const runs: [string, number][] = [];
  for (const symbol of output) {
    const last = runs.at(-1);
    if (last?.[0] === symbol && results.model?.isHmm && output.length > 20) last[1]++;
    else runs.push([symbol, 1]);
  }
  const shown = runs
    .slice(0, OUTPUT_SHOWN)
    .map(([symbol, count]) => (count > 1 ? `${symbol}×${count}` : symbol));
  return spelled(shown) + (runs.length > OUTPUT_SHOWN ? " …" : "");
}

function shortfall(
  { status, failedFrame, unreadSymbol, numFrames }: RunSummary,
  cause: Cause | null | undefined,
): string {
  if (numFrames === 0) return "The input is empty.";
  if (unreadSymbol !== undefined)
    return `The input is the cause: no arc reads its symbol ${failedFrame}, “${unreadSymbol}”.`;
  const what =
    status === "partial"
      ? "No survivor is final, so this is the cheapest one."
      : `No state is left at frame ${failedFrame}.`;
  if (cause === "pruning") return `${what} Pruning is the cause: widen θ or κ.`;
  return cause === "model" ? `${what} The model is the cause: no beam would do better.` : what;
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

function AgainstTranscript() {
  const pairs = !isStale("transcript") && results.transcript?.pairs;
  if (!pairs) return null;
  const errors = pairs.filter(({ said, heard }) => said !== heard).length;
  return (
    <p class="hint against-transcript" data-testid="transcript">
      {errors === 0 ? (
        "The same words as the transcript."
      ) : (
        <>
          {counted(errors, "word error")}: <AlignedWords pairs={pairs} />
        </>
      )}
    </p>
  );
}

function Outcome({ summary }: { summary: RunSummary }) {
  const { status, output, cost, numFrames, totalSurvivors } = summary;
  return (
    <>
      {status !== "no-path" && (
        <p class="output" data-testid="output" {...SCROLLABLE}>
          {output.length > 0 ? written(summary) : <span class="hint">no output symbols</span>}
        </p>
      )}
      <p class="hint">
        cost <b data-testid="cost">{short(cost)}</b> · {counted(numFrames, "frame")} ·{" "}
        {counted(totalSurvivors, "survivor")}
      </p>
      <AgainstTranscript />
      <Loss />
      {status !== "complete" && (
        <p class="message warning">{shortfall(summary, isStale("cause") ? null : results.cause)}</p>
      )}
    </>
  );
}

/** Why there is no result to speak of, if that is so. */
function whyAbsent(): ComponentChildren {
  if (isShowingInnerPart()) return <InnerPartNotice />;
  const runaway = isStale("summary") && problems.value.find(({ cycles }) => cycles);
  if (runaway) return `None: “${nameOf(workspace, runaway.source ?? "")}” would never end.`;
  if (isStale("summary") && problems.value.some(({ cycle }) => cycle))
    return "None, while there is a negative cycle.";
  if (isStale("summary") && problems.value.some(({ stage }) => stage === "transform"))
    return "None, while a step fails.";
  // The last result may be another machine's.
  const misfit = isStale("summary") && problems.value.find(({ stage }) => stage === "input");
  if (misfit && workspace.machines.length > 1) return `None. ${misfit.message}`;
  if (!isStale("model") && results.model?.numStates === 0)
    return workspace.inputMode === "scores" && workspace.scores.name
      ? "None yet. Open or type a model for these scores."
      : "None yet. Type a machine below, and an input for it.";
}

/** Each doubt that the result rests on. Those about typed text stand under that text. */
function warnings(): string[] {
  const from = (name: "model" | "scores" | "summary") =>
    isStale(name) ? [] : (results[name]?.warnings ?? []);
  return [
    ...new Set([
      ...from("summary"),
      ...openingWarnings.value,
      ...(model.value.source.name ? from("model") : []),
      ...((!isStale("stepWarnings") && results.stepWarnings) || []),
      ...(workspace.scores.name ? from("scores") : []),
    ]),
  ];
}

function Warnings() {
  const lines = warnings();
  if (lines.length === 0) return null;
  return (
    <div class="warnings" {...SCROLLABLE}>
      {lines.map((line) => (
        <p key={line} class="message warning">
          {line}
        </p>
      ))}
    </div>
  );
}

/** Whether neither an editor nor a drawing shows it. */
function isUnplaced({ stage, graph, source }: Problem): boolean {
  if (stage === "model" || stage === "symbol table")
    return source !== undefined && source !== model.value.id;
  return !graph && (stage === "decode" || stage === "transform");
}

export function ResultSection() {
  const { summary } = results;
  const absence = whyAbsent();
  const blocked = isStale("summary");
  const unplaced = problems.value.filter(isUnplaced);
  return (
    <section class="result" aria-label="Result" {...panel("result")}>
      <div class="panel-head">
        <h2>Result</h2>
        <span class="hint">on {shownInWords(workspace)}</span>
        {summary && !isShowingInnerPart() && (blocked || !absence) && (
          <span class={`badge ${blocked ? "" : summary.status}`} data-testid="status">
            {blocked ? (absence ? "none" : "out of date") : summary.status.replace("-", " ")}
          </span>
        )}
      </div>
      {absence ? (
        <p class="hint">{absence}</p>
      ) : (
        <div class={blocked ? "outdated" : ""}>{summary && <Outcome summary={summary} />}</div>
      )}
      {unplaced.map(({ message, source }) => (
        <p key={message} class="message error" role="alert">
          {source !== undefined && !isSimple(workspace) && <b>{nameOf(workspace, source)}: </b>}
          {message}
        </p>
      ))}
      <Warnings />
    </section>
  );
}
