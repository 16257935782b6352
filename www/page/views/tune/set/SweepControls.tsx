import { useSignal } from "@preact/signals";
import type { Sweep } from "../../../engine/sweep";
import { Segments, Select } from "../../../widgets/Choice";
import { parseNumber, spell } from "../../../widgets/NumberField";
import { counted, grouped } from "../../../widgets/words";
import { MOST_VALUES } from "../../../workspace/schema";
import { commit, workspace } from "../../../workspace/store";
import { LETTERS } from "./curves";

const REFERENCES = { auto: "as the size allows", unpruned: "unpruned", wide: "a wide beam" };

/** The list is taken when the field is left, or on Enter, since each change starts the sweep anew. */
function Values({ sweep }: { sweep: Sweep }) {
  const draft = useSignal<string | null>(null);
  const { varied, triedValues } = workspace;
  const text =
    draft.value ?? (triedValues[varied] ?? sweep.plan.value?.values ?? []).map(spell).join(" ");
  const values = text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(parseNumber);
  const isValid = values.length <= MOST_VALUES && values.every((value) => value >= 0);
  const take = () => {
    if (draft.value === null || !isValid) return;
    draft.value = null;
    commit({ triedValues: { ...triedValues, [varied]: values.length > 0 ? values : undefined } });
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
        onBlur={take}
        onKeyDown={(event) => event.key === "Enter" && take()}
      />
      {!isValid && (
        <span class="field-error" role="alert">
          Give up to {MOST_VALUES} numbers from 0 to ∞, with spaces between.
        </span>
      )}
    </span>
  );
}

function SweepProgress({ sweep }: { sweep: Sweep }) {
  const [all, done, isStopped] = [
    sweep.plan.value?.utterances,
    sweep.done.value,
    sweep.isStopped.value,
  ];
  const toggle = () => {
    sweep.isStopped.value = !isStopped && !sweep.failure.value;
    sweep.failure.value = undefined;
    if (sweep.isStopped.value) sweep.pause();
    else sweep.start();
  };
  const words = sweep.summary.value?.curves[0]?.rows[0]?.words ?? 0;
  const unplanned = sweep.failure.value || isStopped ? "Not begun" : "Preparing";
  const state = all === undefined ? unplanned : `${grouped(done)} of ${counted(all, "utterance")}`;
  return (
    <span class="progress">
      {!sweep.isDone && (
        <progress aria-label="Utterances decoded" max={all} {...(all && { value: done })} />
      )}
      <span class="hint" data-testid="sweep">
        {sweep.isDone ? `${counted(done, "utterance")}, ${counted(words, "word")}` : state}
      </span>
      {!sweep.isDone && (
        <button type="button" onClick={toggle}>
          {sweep.failure.value ? "Try again" : isStopped ? "Go on" : "Stop"}
        </button>
      )}
    </span>
  );
}

export function SweepControls({ sweep }: { sweep: Sweep }) {
  const { varied, reference } = workspace;
  return (
    <div class="toolbar">
      <span class="row hint">
        Try
        <Segments
          label="What varies"
          value={varied}
          options={LETTERS}
          onChange={(varied) => commit({ varied })}
        />
      </span>
      <Values key={varied} sweep={sweep} />
      <Select
        label="Reference"
        value={reference ?? "auto"}
        options={REFERENCES}
        onChange={(chosen) => commit({ reference: chosen === "auto" ? null : chosen })}
      />
      <SweepProgress sweep={sweep} />
    </div>
  );
}
