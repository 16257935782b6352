// The sidebar's Input section. The decoder's input is a string of symbols, a matrix of acoustic
// scores with a row for each frame, or an input simulated from a random path of the machine.

import type { Source } from "../../messages/workspace";
import { isStale, problems, results } from "../engine/results";
import { SCORE_KINDS } from "../files/display-names";
import { SourceEditor } from "../panels/SourceEditor";
import { UtterancePicker } from "../panels/UtterancePicker";
import { Checkbox, SegmentedControl, Select } from "../widgets/Choice";
import { NumberField } from "../widgets/NumberField";
import { panelAttributes } from "../workspace/panel-ids";
import { commit, edit, workspace } from "../workspace/store";
import { SamplingSettings } from "./SamplingSettings";

/** The most input symbols that the hint under the editor lists. */
const MAX_SYMBOLS_LISTED = 12;

/** Shows the fields for the acoustic scale and the word insertion penalty. */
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

/**
 * Shows the checkbox that transposes the scores. Typed scores, which have no file name, can simply
 * be typed the right way round, so for them it appears only if it is already ticked.
 */
function TransposeCheckbox() {
  if (!workspace.scores.name && !workspace.transposed) return null;
  return (
    <Checkbox checked={workspace.transposed} onChange={(transposed) => commit({ transposed })}>
      Transposed: a column for each frame
    </Checkbox>
  );
}

/** Shows the name of the reference transcripts, if any, with a button that removes them. */
function TranscriptsRow() {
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

const NUMBERING_OPTIONS = { auto: "0 or 1, as they fit", zero: "0", one: "1" };

/** Shows whether an HMM's numbered observations start at 0 or at 1, and lets the user choose. */
function NumberingPicker() {
  const { countsFromOne } = workspace;
  if (!results.model?.hasNumberedObservations) return null;
  return (
    <Select
      label="Observations count from"
      value={countsFromOne === null ? "auto" : countsFromOne ? "one" : "zero"}
      options={NUMBERING_OPTIONS}
      onChange={(first) => commit({ countsFromOne: first === "auto" ? null : first === "one" })}
    />
  );
}

/** Shows the first few symbols that the model reads. */
function AlphabetHint() {
  const alphabet = results.alphabet ?? [];
  if (alphabet.length === 0) return null;
  return (
    <p class="hint">
      The model reads <code>{alphabet.slice(0, MAX_SYMBOLS_LISTED).join(" ")}</code>
      {alphabet.length > MAX_SYMBOLS_LISTED && " …"}
    </p>
  );
}

/** Shows the choice of input kind, the editor for that input, and its settings. */
export function InputSection() {
  const mode = workspace.inputMode;
  const warnings = isStale("scores") ? [] : (results.scores?.warnings ?? []);
  const setSource = (source: Source) => {
    if (mode !== "scores") return edit({ symbols: source });
    // The utterance lengths of a padded batch describe the old scores. Typed scores, which have no
    // file name, also clear the choice of utterance.
    edit({ scores: source, lengths: null, ...(!source.name && { utterance: null }) });
  };
  return (
    <section class={`input ${mode}`} aria-label="Input" {...panelAttributes("input")}>
      <div class="panel-head">
        <h2>Input</h2>
        <SegmentedControl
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
          onChange={setSource}
        />
      )}
      {mode === "scores" && (
        <>
          <Select
            label="Kind"
            value={workspace.scoreKind}
            options={SCORE_KINDS}
            onChange={(scoreKind) => commit({ scoreKind, isKindPerFile: false })}
          />
          <ScoreSettings />
          <TransposeCheckbox />
          <UtterancePicker label="Utterance" />
          <TranscriptsRow />
        </>
      )}
      {mode === "symbols" && <AlphabetHint />}
      {mode === "symbols" && <NumberingPicker />}
    </section>
  );
}
