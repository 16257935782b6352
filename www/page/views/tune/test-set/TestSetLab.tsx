// The Tune tab's "A test set" lab (a lab is one of the tab's sub-views). It runs a sweep: it
// decodes every utterance at a range of values of θ, κ or the acoustic scale, counts word errors
// and work, and recommends a value.

import { useMemo } from "preact/hooks";
import { isStale, results } from "../../../engine/results";
import type { Sweep } from "../../../engine/sweep";
import { OpenButton } from "../../../files/OpenButton";
import { Divider } from "../../../widgets/Divider";
import { ErrorMessage } from "../../../widgets/ErrorMessage";
import { workspace } from "../../../workspace/store";
import { CurveList } from "./CurveList";
import { useSweep } from "./current-sweep";
import { currentValueIndex } from "./curves";
import { ErrorCauses } from "./ErrorCauses";
import { RecommendationPanel } from "./RecommendationPanel";
import { ScoringSettings } from "./ScoringSettings";
import { SweepControls } from "./SweepControls";
import { SweepPlots } from "./SweepPlots";
import { UtteranceTable } from "./UtteranceTable";
import { ValueTable } from "./ValueTable";

/** Shows what the lab does and which files it needs, while no test set is open. */
function EmptyState() {
  return (
    <div class="panel empty set-invitation">
      <p>This lab tries many beams on many utterances, counts word errors, and recommends a θ.</p>
      <p>
        From Kaldi, drop <code>HCLG.fst</code>, <code>words.txt</code>, <code>final.mdl</code>,
        archives of scores and <code>text</code>. From a CTC network, drop its vocabulary,{" "}
        <code>.npy</code> files or an <code>.npz</code>, and transcripts. Or choose the example “A
        test set of five recordings”.
      </p>
      <OpenButton destination="new work" takesFolder>
        Open a folder…
      </OpenButton>
    </div>
  );
}

/** Shows the sweep's results so far: warnings, the recommendation, plots and tables. */
function SweepResults({ sweep }: { sweep: Sweep }) {
  // The plan says which parameter is swept, and at which values.
  const plan = sweep.plan.value;
  const latestSummary = sweep.summary.value;
  // A summary of no utterances has nothing to plot, though it can hold warnings.
  const summary = latestSummary?.utterances ? latestSummary : undefined;
  // The table of utterances shows one swept value: the workspace's own, or the next one above.
  const valueIndex = plan && currentValueIndex(plan);
  const rows = useMemo(
    () => (valueIndex === undefined ? [] : sweep.utterances(valueIndex)),
    [sweep, summary, valueIndex],
  );
  const transcriptWarnings = (!isStale("transcript") && results.transcript?.warnings) || [];
  const leftOut = (!isStale("scores") && results.scores?.leftOut) || [];
  const warnings = [...leftOut, ...transcriptWarnings, ...(latestSummary?.warnings ?? [])];
  return (
    <>
      {warnings.length > 0 && (
        <div class="warnings">
          {warnings.map((warning) => (
            <p key={warning} class="message warning">
              {warning}
            </p>
          ))}
        </div>
      )}
      <RecommendationPanel sweep={sweep} />
      <CurveList plan={plan} summary={summary} />
      <SweepPlots plan={plan} summary={summary} valueIndex={valueIndex} />
      <ErrorCauses sweep={sweep} />
      <div class="set-tables">
        <ValueTable sweep={sweep} valueIndex={valueIndex} />
        <UtteranceTable sweep={sweep} rows={rows} valueIndex={valueIndex} />
        <Divider kind="column" tracks={[1, 2]} />
      </div>
    </>
  );
}

/** Runs the workspace's sweep, and shows its controls, any error, and its results. */
function SweepView() {
  const sweep = useSweep();
  return (
    <div class="set-lab">
      <SweepControls sweep={sweep} />
      <ScoringSettings />
      {sweep.failure.value && <ErrorMessage>{sweep.failure.value}</ErrorMessage>}
      <SweepResults sweep={sweep} />
    </div>
  );
}

/** Shows the sweep if the scores come from a file or have transcripts, and otherwise a prompt. */
export function TestSetLab() {
  const { inputMode, scores, transcripts } = workspace;
  return inputMode === "scores" && (scores.name !== "" || transcripts) ? (
    <SweepView />
  ) : (
    <EmptyState />
  );
}
