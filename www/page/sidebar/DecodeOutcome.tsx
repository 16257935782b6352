// The body of the sidebar's Result section: the decode's output and cost, and whether it is right.
// The output is compared with the utterance's transcript, with the path that a simulated input was
// sampled from, or with the best path. `results.diagnosis` compares the pruned decode with a
// reference decode, which is unpruned or uses a very wide beam.
//
// A result is stale if the engine could not recompute it after a change. A decode's status is
// "complete" if it ends in a final state, "partial" if it ends in another state, and "no-path" if
// some frame has no survivor.

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Cause, RunSummary } from "../../../js/wasm/tropiscope.js";
import { formatProbability, formatShort } from "../../wasm/tropiscope.js";
import { areResultsBehind, isStale, results } from "../engine/results";
import { showsProbabilities } from "../panels/weight-units";
import { AlignedWords } from "../widgets/AlignedWords";
import { joinSymbols, pluralize } from "../widgets/format.js";
import { SCROLLABLE } from "../widgets/keys";
import { lazyComponent } from "../widgets/lazy";
import { Term } from "../widgets/Term";
import { navigate, undoRedoCount, workspace } from "../workspace/store";
import { expectedSymbols, type MarkedWord, markWords, OutputWords } from "./OutputWords";

const WhyDialog = lazyComponent(async () => (await import("./WhyDialog")).WhyDialog);

/** The most words of the best path's output that are quoted in a sentence. */
const MAX_WORDS_QUOTED = 8;

/** Whether the decode is known to have found the best path, known to have lost it, or neither. */
type BestPathStatus = "best" | "lost" | "unknown";

/**
 * Returns whether the decode found the best path. That is certain only if the decode is complete
 * and either prunes nothing or matches a reference decode that prunes nothing.
 */
function bestPathStatus({ status }: RunSummary): BestPathStatus {
  // The beam θ and max-active κ are null if unlimited. A schedule or a controller varies θ by
  // frame.
  const { theta, kappa, schedule, controller } = workspace;
  const diagnosis = !isStale("diagnosis") && results.diagnosis;
  if (diagnosis && diagnosis.costLost > 0) return "lost";
  const isUnpruned = theta === null && kappa === null && !controller && schedule.length === 0;
  // `referenceKappa` is set if the reference decode itself had to be pruned.
  const isVerified = isUnpruned || (diagnosis && diagnosis.referenceKappa === undefined);
  return status === "complete" && isVerified ? "best" : "unknown";
}

/** Shows a badge for the decode's status, and one for whether it found the best path, if known. */
export function StatusBadges({ summary }: { summary: RunSummary }) {
  const { status } = summary;
  const bestPath = bestPathStatus(summary);
  return (
    <>
      <span class={`badge ${status}`} data-testid="status">
        {status.replace("-", " ")}
      </span>
      {bestPath !== "unknown" && (
        <span class={`badge ${bestPath}`} data-testid="best-path">
          {bestPath === "best" ? "✓ best path" : "✗ not the best path"}
        </span>
      )}
    </>
  );
}

/** Returns a message that says why the decode did not end in a final state. */
function describeFailure(
  { status, failedFrame, unreadSymbol, numFrames }: RunSummary,
  cause: Cause | null | undefined,
): string {
  if (numFrames === 0) return "The input is empty.";
  if (unreadSymbol !== undefined)
    return `The input is the cause: no arc reads its symbol ${failedFrame}, “${unreadSymbol}”.`;
  const symptom =
    status === "partial"
      ? "No survivor is final, so this is the cheapest one."
      : `No state is left at frame ${failedFrame}.`;
  if (cause === "pruning") return `${symptom} Pruning is the cause: widen θ or κ.`;
  return cause === "model"
    ? `${symptom} The model is the cause: no beam would do better.`
    : symptom;
}

/**
 * Shows a link to the frame at which the best path was pruned, or a link that runs the check if
 * there is no diagnosis yet.
 */
function PruningPointLink({ summary }: { summary: RunSummary }) {
  const diagnosis = !isStale("diagnosis") && results.diagnosis;
  const openInTuneTab = (frame: number) => () => navigate({ view: "tune", lab: "frames", frame });
  if (!diagnosis) {
    return summary.status === "complete" && bestPathStatus(summary) === "unknown" ? (
      <p class="hint">
        <button type="button" class="link" onClick={openInTuneTab(workspace.frame)}>
          Check whether it is the best path
        </button>
      </p>
    ) : null;
  }
  const { death: pruningPoint, costLost } = diagnosis;
  if (!pruningPoint) return null;
  return (
    <p class="hint">
      {Number.isFinite(costLost) && `${formatShort(costLost)} above the best path. `}
      <button type="button" class="link lost" onClick={openInTuneTab(pruningPoint.frame)}>
        See it lost at frame {pruningPoint.frame}
      </button>
    </p>
  );
}

/** Shows the word errors against the utterance's transcript, if it has one. */
function TranscriptComparison({ onPick }: { onPick(pairIndex: number): void }) {
  const pairs = !isStale("transcript") && results.transcript?.pairs;
  if (!pairs) return null;
  const errors = pairs.filter(({ reference, hypothesis }) => reference !== hypothesis).length;
  return (
    <>
      <p class="hint against-transcript" data-testid="transcript">
        {errors === 0 ? (
          "The same words as the transcript."
        ) : (
          <>
            {pluralize(errors, `${results.transcript?.unitName} error`)}:{" "}
            <AlignedWords pairs={pairs} onPick={onPick} />
          </>
        )}
      </p>
      {errors > 0 && <p class="hint">Click an error to see why it was made.</p>}
    </>
  );
}

/** Shows how the output compares with the sampled path's output, or else with the best path's. */
function PathComparison({ words }: { words: MarkedWord[] }) {
  const comparison = !isStale("outputComparison") && results.outputComparison;
  if (!comparison) return null;
  const numWrong = words.filter(({ isWrong }) => isWrong).length;
  const isSame = numWrong === 0;
  // "truth" means the path that a simulated input was sampled from.
  if (comparison.what === "truth")
    return (
      <p class="hint" data-testid="against">
        {isSame
          ? "It is the simulated truth."
          : `It differs from the simulated truth in ${pluralize(numWrong, "place")}.`}
      </p>
    );
  const bestOutput = expectedSymbols(comparison.parts);
  const quoted =
    bestOutput.length > MAX_WORDS_QUOTED
      ? "other words where marked"
      : `“${joinSymbols(bestOutput)}”`;
  return (
    <p class="hint" data-testid="against">
      The best path writes {isSame ? "the same" : quoted}.
    </p>
  );
}

/** Shows the output with its errors marked, its cost, the work done, and the comparisons. */
export function DecodeOutcome({ summary }: { summary: RunSummary }) {
  const { status, cost, numFrames, totalSurvivors } = summary;
  const words = markWords(summary);
  const isRight = bestPathStatus(summary) === "best" && words.every(({ isWrong }) => !isWrong);
  const explainedIndex = useSignal<number | null>(null);
  const explain = (index: number | null) => {
    // The words on the screen may be those of an older decode, which the engine no longer has.
    explainedIndex.value = areResultsBehind.peek() ? null : index;
  };
  // Only undo and redo can change the decode while the dialog is open.
  useEffect(() => explain(null), [undoRedoCount.value]);
  return (
    <>
      {status !== "no-path" && (
        <p class={isRight ? "output right" : "output"} data-testid="output" {...SCROLLABLE}>
          <OutputWords summary={summary} words={words} onPick={explain} />
        </p>
      )}
      <p class="hint">
        <Term name="cost">cost</Term> <b data-testid="cost">{formatShort(cost)}</b>
        {showsProbabilities.value && `, probability ${formatProbability(cost)}`} ·{" "}
        <Term name="work">{pluralize(totalSurvivors, "survivor")}</Term> over{" "}
        {pluralize(numFrames, "frame")}
      </p>
      <TranscriptComparison onPick={explain} />
      {explainedIndex.value !== null && (
        <WhyDialog index={explainedIndex.value} onClose={() => explain(null)} />
      )}
      {status !== "no-path" && <PathComparison words={words} />}
      <PruningPointLink summary={summary} />
      {status !== "complete" && (
        <p class="message warning">
          {describeFailure(summary, isStale("cause") ? null : results.cause)}
        </p>
      )}
    </>
  );
}
