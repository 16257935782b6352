// The toolbar of a sweep, which decodes a test set at a range of values of one parameter: θ, κ or
// the acoustic scale. Search errors are counted against a reference decode, which is unpruned or
// uses a very wide beam.
//
// θ is the beam and κ is max-active. The sweep's plan lists its values and counts its utterances,
// and is undefined until a worker has read the files.

import { useSignal } from "@preact/signals";
import type { Sweep } from "../../../engine/sweep";
import { SegmentedControl, Select } from "../../../widgets/Choice";
import { formatCount, formatNumber, parseNumber, pluralize } from "../../../widgets/format";
import { MAX_SWEEP_VALUES } from "../../../workspace/schema";
import { commit, workspace } from "../../../workspace/store";
import { PARAMETER_SYMBOLS, unitNames } from "./curves";

const REFERENCE_OPTIONS = { auto: "as the size allows", unpruned: "unpruned", wide: "a wide beam" };

/**
 * Shows the field that lists the values to try. The list is committed only on Enter or when the
 * field loses the focus, because each change restarts the sweep.
 */
function ValuesField({ sweep }: { sweep: Sweep }) {
  const draft = useSignal<string | null>(null);
  const { varied: parameter, triedValues } = workspace;
  const text =
    draft.value ??
    (triedValues[parameter] ?? sweep.plan.value?.values ?? []).map(formatNumber).join(" ");
  const values = text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(parseNumber);
  const isValid = values.length <= MAX_SWEEP_VALUES && values.every((value) => value >= 0);
  const commitDraft = () => {
    if (draft.value === null || !isValid) return;
    draft.value = null;
    // An empty list restores the default values.
    commit({
      triedValues: { ...triedValues, [parameter]: values.length > 0 ? values : undefined },
    });
  };
  return (
    <span class="row hint tried">
      at
      <input
        type="text"
        aria-label="Values to try"
        aria-invalid={!isValid}
        title="Numbers with spaces between. Empty it for the usual ones."
        value={text}
        onInput={(event) => {
          draft.value = event.currentTarget.value;
        }}
        onBlur={commitDraft}
        onKeyDown={(event) => event.key === "Enter" && commitDraft()}
      />
      {!isValid && (
        <span class="field-error" role="alert">
          Give up to {MAX_SWEEP_VALUES} numbers from 0 to ∞, with spaces between.
        </span>
      )}
    </span>
  );
}

/** Shows how many utterances are decoded, with a button that stops, resumes or retries. */
function SweepProgress({ sweep }: { sweep: Sweep }) {
  const numUtterances = sweep.plan.value?.utterances;
  const numDone = sweep.finishedCount.value;
  const isStopped = sweep.isStopped.value;
  const toggle = () => {
    const shouldStop = !isStopped && !sweep.failure.value;
    sweep.isStopped.value = shouldStop;
    sweep.failure.value = undefined;
    if (shouldStop) sweep.pause();
    else sweep.start();
  };
  // Every configuration (curve) and value (row) is scored on the same words, so the first serves.
  const numWords = sweep.summary.value?.curves[0]?.rows[0]?.words ?? 0;
  const statusBeforePlan = sweep.failure.value || isStopped ? "Not begun" : "Preparing";
  const status =
    numUtterances === undefined
      ? statusBeforePlan
      : `${formatCount(numDone)} of ${pluralize(numUtterances, "utterance")}`;
  return (
    <span class="progress">
      {!sweep.isDone && (
        <progress
          aria-label="Utterances decoded"
          max={numUtterances}
          {...(numUtterances && { value: numDone })}
        />
      )}
      <span class="hint" data-testid="sweep">
        {sweep.isDone
          ? `${pluralize(numDone, "utterance")}, ${pluralize(numWords, unitNames(sweep.summary.value).unit)}`
          : status}
      </span>
      {!sweep.isDone && (
        <button type="button" onClick={toggle}>
          {sweep.failure.value ? "Try again" : isStopped ? "Go on" : "Stop"}
        </button>
      )}
    </span>
  );
}

/** Shows the choice of parameter, its values, the kind of reference decode, and the progress. */
export function SweepControls({ sweep }: { sweep: Sweep }) {
  const { varied: parameter, reference: referenceKind } = workspace;
  return (
    <div class="toolbar">
      <span class="row hint">
        Try
        <SegmentedControl
          label="What varies"
          value={parameter}
          options={PARAMETER_SYMBOLS}
          onChange={(varied) => commit({ varied })}
        />
      </span>
      <ValuesField key={parameter} sweep={sweep} />
      <Select
        label="Reference"
        value={referenceKind ?? "auto"}
        options={REFERENCE_OPTIONS}
        onChange={(choice) => commit({ reference: choice === "auto" ? null : choice })}
      />
      <SweepProgress sweep={sweep} />
    </div>
  );
}
