// The sidebar's Model section: the text of the model, and the options for parsing it. The model is
// the machine that the user typed or opened, before any operation is applied to it.

import type { Problem } from "../../messages/engine";
import type { Machine } from "../../messages/workspace";
import { runTask } from "../engine/client";
import { isStale, problems, results } from "../engine/results";
import { focus, setFocus } from "../panels/focus";
import { SourceEditor } from "../panels/SourceEditor";
import { Select } from "../widgets/Choice";
import { pluralize } from "../widgets/format";
import { NumberField } from "../widgets/NumberField";
import { reportFailure } from "../widgets/notices";
import { changeModel, nameOf } from "../workspace/chain";
import { textSource } from "../workspace/defaults";
import { panelAttributes } from "../workspace/panel-ids";
import { chainInfo, commit, edit, isShowingUserMatrix, model, workspace } from "../workspace/store";
import { BlankPicker } from "./BlankPicker";
import { LanguagePicker } from "./LanguagePicker";

/** The most arcs that a binary model may have for "Edit it as text" to be offered. */
const MAX_ARCS_AS_TEXT = 30_000;
/** The display names of the files that can accompany a model, by their field in `Machine`. */
const AUXILIARY_FILES = {
  inputSymbols: "Input symbols",
  outputSymbols: "Output symbols",
  transitionModel: "Kaldi model",
  phones: "Phones",
} as const;
const ACCEPTOR_OPTIONS = {
  auto: "decide from the columns",
  transducer: "a transducer",
  acceptor: "an acceptor",
};

/** The display names of the formats that the model's text can be parsed as. */
const KIND_NAMES: Record<Machine["kind"], string> = {
  machine: "a machine or an HMM",
  alphabet: "CTC tokens",
  words: "a word list, spelled out",
  grammar: "a word list, as a grammar",
  lexicon: "a pronunciation lexicon",
  arpa: "an ARPA language model",
  ngrams: "an ARPA model, applied during search",
};
/** A hint on the syntax of each format that needs one. */
const SYNTAX_HINTS: Partial<Record<Machine["kind"], string>> = {
  words: "A word and its count on each line.",
  grammar: "A word on each line, perhaps with its count.",
  lexicon: "A word and its units on each line, perhaps with a probability between.",
  ngrams: "This machine has only the unigrams. The decoder looks up the longer n-grams.",
};

function updateModel(patch: Partial<Machine>): void {
  commit(changeModel(workspace, patch));
}

/**
 * Replaces a binary model with AT&T text and symbol tables. Does nothing if the model changes while
 * the worker is converting it.
 */
async function convertToText(): Promise<void> {
  const original = model.peek();
  const { text, inputSymbols, outputSymbols } = await runTask("modelAsText", null);
  if (model.peek() !== original) return;
  const tables = {
    inputSymbols: textSource(inputSymbols),
    outputSymbols: textSource(outputSymbols),
  };
  updateModel({
    source: textSource(text),
    ...tables,
    kind: "machine",
    // The options for reading the binary file do not apply to the new text.
    acceptor: null,
    index: null,
    readsScores: false,
  });
}

/** Shows the menu of formats that the model's text can be parsed as. */
function KindPicker() {
  return (
    <Select
      label="Read it as"
      value={model.value.kind}
      options={KIND_NAMES}
      onChange={(kind) => updateModel({ kind })}
    />
  );
}

/** Shows the options for parsing AT&T text, and the files that accompany the model. */
function ParsingOptions() {
  const { acceptor, index } = model.value;
  const auxiliaryFields = (Object.keys(AUXILIARY_FILES) as (keyof typeof AUXILIARY_FILES)[]).filter(
    (field) => model.value[field],
  );
  return (
    <details>
      <summary>
        How it is read
        {auxiliaryFields.length > 0 &&
          ` (${pluralize(auxiliaryFields.length, model.value.transitionModel ? "more file" : "symbol table")})`}
      </summary>
      <p class="hint">
        An arc is <code>source target input output weight</code>, and a final state is{" "}
        <code>state weight</code>. The first line names the start.
      </p>
      <div class="row">
        <Select
          label="Acceptor"
          value={acceptor === null ? "auto" : acceptor ? "acceptor" : "transducer"}
          options={ACCEPTOR_OPTIONS}
          onChange={(form) =>
            updateModel({ acceptor: form === "auto" ? null : form === "acceptor" })
          }
        />
      </div>
      <div class="row">
        Index among machines split by <code>--</code>
        <NumberField
          label="Index"
          value={index ?? 0}
          range="a whole number from 0 up"
          accepts={(index) => Number.isInteger(index) && index >= 0}
          onChange={(index) => edit(changeModel(workspace, { index }))}
        />
      </div>
      <KindPicker />
      {auxiliaryFields.map((field) => (
        <p key={field} class="row">
          {AUXILIARY_FILES[field]}: {model.value[field]?.name || "given"}
          <button type="button" class="link" onClick={() => updateModel({ [field]: null })}>
            Remove
          </button>
        </p>
      ))}
    </details>
  );
}

/**
 * Returns whether the editor should mark a problem: a negative cycle, or a parse error in this
 * model or its symbol tables. A cycle in the Algebra tab's typed matrix is not the model's.
 */
function isModelProblem({ stage, cycle, source }: Problem, modelId: string): boolean {
  if (cycle && !(stage === "algebra" && isShowingUserMatrix.value)) return true;
  return (
    (stage === "model" || stage === "symbol table") && (source === undefined || source === modelId)
  );
}

/**
 * Returns the line numbers to highlight in the editor: those of the hovered arcs, or else those of
 * the arcs that leave the hovered states.
 */
function highlightedLines(): number[] {
  const { lines, states } = focus.value;
  if (lines.length > 0 || isShowingUserMatrix.value) return lines;
  // After an operation that renumbers states, the hovered ids are not those in the model's text.
  if (!chainInfo.value.keepsModelStateIds) return [];
  return (results.modelGraph?.arcs ?? [])
    .filter((arc) => states.includes(arc.source))
    .map((arc) => arc.line);
}

/** Shows the model's name and size, its editor, and the options that suit its format. */
export function ModelSection() {
  const { id, name, source, kind } = model.value;
  const modelInfo = isStale("model") ? undefined : results.model;
  // As text, a language model that is applied during the search would keep only its unigrams.
  const canConvert = typeof source.content !== "string" && kind !== "ngrams";
  return (
    <section class="model" aria-label="Model" {...panelAttributes("model")}>
      <div class="panel-head">
        <h2>{nameOf(workspace, id)}</h2>
        <span class="hint">
          {[
            source.name !== name && source.name,
            modelInfo && pluralize(modelInfo.numStates, "state"),
            modelInfo && pluralize(modelInfo.numArcs, "arc"),
          ]
            .filter(Boolean)
            .join(" · ")}
        </span>
      </div>
      <SourceEditor
        label="Model text"
        hint={"0 1 a A 0.5\n1"}
        source={source}
        highlightedLines={highlightedLines()}
        problems={problems.value.filter((problem) => isModelProblem(problem, id))}
        warnings={modelInfo?.warnings ?? []}
        onChange={(source) => edit(changeModel(workspace, { source }))}
        onPoint={(line) => setFocus(line ? { lines: [line] } : undefined)}
      />
      {canConvert && modelInfo && modelInfo.numArcs <= MAX_ARCS_AS_TEXT && (
        <button
          type="button"
          onClick={() =>
            convertToText().catch((error) => reportFailure("It was not converted.", error))
          }
        >
          Edit it as text
        </button>
      )}
      {SYNTAX_HINTS[kind] && <p class="hint">{SYNTAX_HINTS[kind]}</p>}
      {kind !== "machine" && <KindPicker />}
      {kind === "alphabet" && <LanguagePicker />}
      {kind === "alphabet" && <BlankPicker />}
      {kind === "machine" && !results.model?.isHmm && <ParsingOptions />}
    </section>
  );
}
