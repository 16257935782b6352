// The panel that recommends a value of θ, κ or the acoustic scale, from a sweep that has decoded a
// test set at a range of values. It also gives the flags for Kaldi's decoders, if they apply.
//
// θ is the beam and κ is max-active. A `SweepPlan` says which parameter is swept, and holds the
// values of the others. Each swept configuration is a curve, and the first curve is the selected
// machine's.

import type { SweepPlan } from "../../../../../js/wasm/tropiscope.js";
import type { Sweep } from "../../../engine/sweep";
import { Panel } from "../../../panels/Panel";
import { commit, workspace } from "../../../workspace/store";
import { formatSetting, PARAMETER_SYMBOLS, settingsAt } from "./curves";

/** Returns a phrase that lists the parameters that were not swept, leaving out infinite ones. */
function describeFixedParameters({ parameter, theta, kappa, scale }: SweepPlan): string {
  const fixedParameters = Object.entries({ theta, kappa, scale }).filter(
    ([name, value]) => name !== parameter && Number.isFinite(value),
  );
  const settings = fixedParameters.map(([name, value]) =>
    formatSetting(name as typeof parameter, value),
  );
  return `with ${settings.join(" and ") || "no pruning"}`;
}

/** Returns a sentence that says why there is no recommendation. */
function reasonForNoRecommendation(sweep: Sweep): string {
  const plan = sweep.plan.value;
  if (!plan || !sweep.summary.value?.utterances) return "None yet.";
  if (plan.parameter === "scale" && !plan.hasTranscripts)
    return "A scale can be judged only against transcripts.";
  return `There is none. See any warnings above, or try a wider ${PARAMETER_SYMBOLS[plan.parameter]}.`;
}

/**
 * Shows the recommended value for the selected machine, the rule that chose it, and a button that
 * applies it.
 */
export function RecommendationPanel({ sweep }: { sweep: Sweep }) {
  const plan = sweep.plan.value;
  const recommendation = sweep.summary.value?.curves[0]?.recommendation;
  const aside = plan && recommendation && (
    <>
      <b class="recommended" data-testid="recommended">
        {formatSetting(plan.parameter, recommendation.value)}
      </b>
      <span class="hint">
        {describeFixedParameters(plan)}
        {!sweep.isDone && ", on the utterances so far"}
      </span>
      <button
        type="button"
        class="primary"
        disabled={workspace[plan.parameter] === recommendation.value && !workspace.controller}
        onClick={() => commit(settingsAt(plan, recommendation.value))}
      >
        Use it
      </button>
    </>
  );
  return (
    <Panel id="recommendation" title="Recommended" class="recommendation-panel" aside={aside}>
      {recommendation ? (
        <>
          <p>
            {recommendation.rule} <span class="hint">{recommendation.uncertainty.join(" ")}</span>
          </p>
          {recommendation.kaldi && (
            <p>
              For Kaldi: <code>{recommendation.kaldi.flags}</code>{" "}
              <span class="hint">
                {recommendation.kaldi.differences.join(" ")}
                {workspace.wordPenalty !== 0 && " Its decoders take no word penalty."}
              </span>
            </p>
          )}
        </>
      ) : (
        <p class="hint">{reasonForNoRecommendation(sweep)}</p>
      )}
    </Panel>
  );
}
