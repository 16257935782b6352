// What the decode wrote, what that cost, and whether it is right.
import type { Cause, RunSummary } from "../../../js/wasm/tropiscope.js";
import { probability, short } from "../../wasm/tropiscope.js";
import { isStale, results } from "../engine/results";
import { showsProbabilities } from "../panels/weight-units";
import { AlignedWords } from "../widgets/AlignedWords";
import { SCROLLABLE } from "../widgets/keys";
import { Term } from "../widgets/Term";
import { counted, spelled } from "../widgets/words";
import { navigate, workspace } from "../workspace/store";
import { type Marked, markedWords, Output } from "./Output";

const WORDS_QUOTED = 8;

type Verdict = "best" | "lost" | "unknown";

function verdictOn({ status }: RunSummary): Verdict {
  const { theta, kappa, schedule, controller } = workspace;
  const diagnosis = !isStale("diagnosis") && results.diagnosis;
  if (diagnosis && diagnosis.costLost > 0) return "lost";
  const isUnpruned = theta === null && kappa === null && !controller && schedule.length === 0;
  const isChecked = isUnpruned || (diagnosis && diagnosis.referenceKappa === undefined);
  return status === "complete" && isChecked ? "best" : "unknown";
}

export function Badges({ summary }: { summary: RunSummary }) {
  const [verdict, { status }] = [verdictOn(summary), summary];
  return (
    <>
      <span class={`badge ${status}`} data-testid="status">
        {status.replace("-", " ")}
      </span>
      {verdict !== "unknown" && (
        <span class={`badge ${verdict}`} data-testid="best-path">
          {verdict === "best" ? "✓ best path" : "✗ not the best path"}
        </span>
      )}
    </>
  );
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

function Loss({ summary }: { summary: RunSummary }) {
  const diagnosis = !isStale("diagnosis") && results.diagnosis;
  const lookInLab = (frame: number) => () => navigate({ view: "tune", lab: "frames", frame });
  if (!diagnosis) {
    return summary.status === "complete" && verdictOn(summary) === "unknown" ? (
      <p class="hint">
        <button type="button" class="link" onClick={lookInLab(workspace.frame)}>
          Check whether it is the best path
        </button>
      </p>
    ) : null;
  }
  const { death, costLost } = diagnosis;
  if (!death) return null;
  return (
    <p class="hint">
      {Number.isFinite(costLost) && `${short(costLost)} above the best path. `}
      <button type="button" class="link lost" onClick={lookInLab(death.frame)}>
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

function AgainstOther({ words }: { words: Marked[] }) {
  const against = !isStale("against") && results.against;
  if (!against) return null;
  const wrong = words.filter(({ isWrong }) => isWrong).length;
  const isSame = wrong === 0;
  if (against.what === "truth")
    return (
      <p class="hint" data-testid="against">
        {isSame
          ? "It is the simulated truth."
          : `It differs from the simulated truth in ${counted(wrong, "place")}.`}
      </p>
    );
  const best = against.parts.flatMap(({ edit, symbols }) => (edit === "extra" ? [] : symbols));
  const quoted = best.length > WORDS_QUOTED ? "other words where marked" : `“${spelled(best)}”`;
  return (
    <p class="hint" data-testid="against">
      The best path writes {isSame ? "the same" : quoted}.
    </p>
  );
}

export function Outcome({ summary }: { summary: RunSummary }) {
  const { status, cost, numFrames, totalSurvivors } = summary;
  const words = markedWords(summary);
  const isRight = verdictOn(summary) === "best" && words.every(({ isWrong }) => !isWrong);
  return (
    <>
      {status !== "no-path" && (
        <p class={isRight ? "output right" : "output"} data-testid="output" {...SCROLLABLE}>
          <Output summary={summary} words={words} />
        </p>
      )}
      <p class="hint">
        <Term name="cost">cost</Term> <b data-testid="cost">{short(cost)}</b>
        {showsProbabilities.value && `, probability ${probability(cost)}`} ·{" "}
        <Term name="work">{counted(totalSurvivors, "survivor")}</Term> over{" "}
        {counted(numFrames, "frame")}
      </p>
      <AgainstTranscript />
      {status !== "no-path" && <AgainstOther words={words} />}
      <Loss summary={summary} />
      {status !== "complete" && (
        <p class="message warning">{shortfall(summary, isStale("cause") ? null : results.cause)}</p>
      )}
    </>
  );
}
