import { isStale, problems, results } from "../engine/results";
import { SCORE_KINDS } from "../files/words";
import { SourceEditor } from "../panels/SourceEditor";
import { UtterancePicker } from "../panels/UtterancePicker";
import { Check, Segments, Select } from "../widgets/Choice";
import { NumberField } from "../widgets/NumberField";
import { panel } from "../workspace/panel-ids";
import { commit, edit, workspace } from "../workspace/store";
import { SamplingSettings } from "./SamplingSettings";

const SYMBOLS_LISTED = 12;

function ScoreSettings() {
  return (
    <div class="row score-settings">
      <span class="field">Scale</span>
      <NumberField
        label="Scale"
        value={workspace.scale}
        range="a finite number above 0"
        accepts={(scale) => scale > 0 && Number.isFinite(scale)}
        onChange={(scale) => edit({ scale })}
      />
      <span class="button-row">
        <span
          class="field"
          title="Added to the cost of each output symbol. Above 0 it favours fewer words."
        >
          Word penalty
        </span>
        <NumberField
          label="Word penalty"
          value={workspace.wordPenalty}
          range="a finite number"
          accepts={Number.isFinite}
          onChange={(wordPenalty) => edit({ wordPenalty })}
        />
      </span>
    </div>
  );
}

/** It is offered for files, since typed scores can be typed the right way round. */
function Orientation() {
  if (!workspace.scores.name && !workspace.transposed) return null;
  return (
    <Check checked={workspace.transposed} onChange={(transposed) => commit({ transposed })}>
      Transposed: a column for each frame
    </Check>
  );
}

function Transcripts() {
  const { transcripts } = workspace;
  if (!transcripts) return null;
  return (
    <p class="row hint">
      Transcripts: {transcripts.name || "given"}
      <button
        type="button"
        class="link"
        aria-label="Remove the transcripts"
        onClick={() => commit({ transcripts: null })}
      >
        Remove
      </button>
    </p>
  );
}

const FIRST_NUMBERS = { auto: "0 or 1, as they fit", zero: "0", one: "1" };

function Counting() {
  const { countsFromOne } = workspace;
  if (!results.model?.hasNumberedObservations) return null;
  return (
    <Select
      label="Observations count from"
      value={countsFromOne === null ? "auto" : countsFromOne ? "one" : "zero"}
      options={FIRST_NUMBERS}
      onChange={(first) => commit({ countsFromOne: first === "auto" ? null : first === "one" })}
    />
  );
}

function Alphabet() {
  const alphabet = results.alphabet ?? [];
  if (alphabet.length === 0) return null;
  return (
    <p class="hint">
      The model reads <code>{alphabet.slice(0, SYMBOLS_LISTED).join(" ")}</code>
      {alphabet.length > SYMBOLS_LISTED && " …"}
    </p>
  );
}

export function InputSection() {
  const mode = workspace.inputMode;
  const warnings = isStale("scores") ? [] : (results.scores?.warnings ?? []);
  return (
    <section class={`input ${mode}`} aria-label="Input" {...panel("input")}>
      <div class="panel-head">
        <h2>Input</h2>
        <Segments
          label="Kind of input"
          value={mode}
          options={{ symbols: "Symbols", scores: "Scores", sampled: "Sampled" }}
          onChange={(inputMode) => commit({ inputMode })}
        />
      </div>
      {mode === "sampled" ? (
        <SamplingSettings />
      ) : (
        <SourceEditor
          key={mode}
          label={mode === "scores" ? "Scores, a row for each frame" : "Input symbols"}
          hint={
            mode === "scores" ? "A row of numbers for each frame" : "Symbols, with spaces between"
          }
          wrap={mode === "symbols"}
          source={workspace[mode]}
          problems={problems.value.filter(({ stage }) => stage === "input")}
          warnings={warnings}
          onChange={(source) =>
            edit(
              mode === "scores"
                ? { scores: source, lengths: null, ...(!source.name && { utterance: null }) }
                : { symbols: source },
            )
          }
        />
      )}
      {mode === "scores" && (
        <Select
          label="Kind"
          value={workspace.scoreKind}
          options={SCORE_KINDS}
          onChange={(scoreKind) => commit({ scoreKind })}
        />
      )}
      {mode === "scores" && <ScoreSettings />}
      {mode === "scores" && <Orientation />}
      {mode === "scores" && <UtterancePicker label="Utterance" />}
      {mode === "scores" && <Transcripts />}
      {mode === "symbols" && <Alphabet />}
      {mode === "symbols" && <Counting />}
    </section>
  );
}
