import type { SweepPlan } from "../../../../../js/wasm/tropiscope.js";
import type { Sweep } from "../../../engine/sweep";
import { Panel } from "../../../panels/Panel";
import { spell } from "../../../widgets/NumberField";
import { commit, workspace } from "../../../workspace/store";
import { LETTERS, settingsAt } from "./curves";

/** The settings that stay as they are, where they prune or weigh. */
function heldFixed({ varied, theta, kappa, scale }: SweepPlan): string {
  const others = Object.entries({ theta, kappa, scale }).filter(
    ([name, value]) => name !== varied && Number.isFinite(value),
  );
  const settings = others.map(
    ([name, value]) => `${LETTERS[name as typeof varied]} = ${spell(value)}`,
  );
  return `with ${settings.join(" and ") || "no pruning"}`;
}

function whyNone(sweep: Sweep): string {
  const plan = sweep.plan.value;
  if (!plan || !sweep.summary.value?.utterances) return "None yet.";
  if (plan.varied === "scale" && !plan.hasTranscripts)
    return "A scale can be judged only against transcripts.";
  return `There is none. See any warnings above, or try a wider ${LETTERS[plan.varied]}.`;
}

export function RecommendationPanel({ sweep }: { sweep: Sweep }) {
  const plan = sweep.plan.value;
  const advice = sweep.summary.value?.curves[0]?.recommendation;
  const aside = plan && advice && (
    <>
      <b class="recommended" data-testid="recommended">
        {LETTERS[plan.varied]} = {spell(advice.value)}
      </b>
      <span class="hint">
        {heldFixed(plan)}
        {!sweep.isDone && ", on the utterances so far"}
      </span>
      <button
        type="button"
        class="primary"
        disabled={workspace[plan.varied] === advice.value && !workspace.controller}
        onClick={() => commit(settingsAt(plan, advice.value))}
      >
        Use it
      </button>
    </>
  );
  return (
    <Panel id="recommendation" title="Recommended" class="recommendation-panel" aside={aside}>
      {advice ? (
        <>
          <p>
            {advice.rule} <span class="hint">{advice.uncertainty.join(" ")}</span>
          </p>
          <p>
            For Kaldi: <code>{advice.kaldi.flags}</code>{" "}
            <span class="hint">
              {advice.kaldi.differences.join(" ")}
              {workspace.wordPenalty !== 0 && " Its decoders take no word penalty."}
            </span>
          </p>
        </>
      ) : (
        <p class="hint">{whyNone(sweep)}</p>
      )}
    </Panel>
  );
}
