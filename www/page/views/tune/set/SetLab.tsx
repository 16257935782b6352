import { useMemo } from "preact/hooks";
import { isStale, results } from "../../../engine/results";
import type { Sweep } from "../../../engine/sweep";
import { OpenButton } from "../../../files/OpenButton";
import { Divider } from "../../../widgets/Divider";
import { workspace } from "../../../workspace/store";
import { CurveList } from "./CurveList";
import { useSweep } from "./current-sweep";
import { nearestValue } from "./curves";
import { RecommendationPanel } from "./RecommendationPanel";
import { SweepControls } from "./SweepControls";
import { SweepPlots } from "./SweepPlots";
import { UtteranceTable } from "./UtteranceTable";
import { ValueTable } from "./ValueTable";

function Invitation() {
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

function Findings({ sweep }: { sweep: Sweep }) {
  const [plan, all] = [sweep.plan.value, sweep.summary.value];
  const summary = all?.utterances ? all : undefined;
  const current = plan && nearestValue(plan);
  const rows = useMemo(
    () => (current === undefined ? [] : sweep.utterances(current)),
    [sweep, summary, current],
  );
  const ofTranscripts = (!isStale("transcript") && results.transcript?.warnings) || [];
  const warnings = [...ofTranscripts, ...(all?.warnings ?? [])];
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
      <SweepPlots plan={plan} summary={summary} current={current} />
      <div class="set-tables">
        <ValueTable sweep={sweep} current={current} />
        <UtteranceTable sweep={sweep} rows={rows} current={current} />
        <Divider kind="column" tracks={[1, 2]} />
      </div>
    </>
  );
}

function Lab() {
  const sweep = useSweep();
  return (
    <div class="set-lab">
      <SweepControls sweep={sweep} />
      {sweep.failure.value && (
        <p class="message error" role="alert">
          {sweep.failure.value}
        </p>
      )}
      <Findings sweep={sweep} />
    </div>
  );
}

export function SetLab() {
  const { inputMode, scores, transcripts } = workspace;
  return inputMode === "scores" && (scores.name !== "" || transcripts) ? <Lab /> : <Invitation />;
}
