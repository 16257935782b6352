import type { Machine } from "../../messages/workspace";
import { runTask } from "../engine/client";
import { isStale, problems, results } from "../engine/results";
import { focus, pointAt } from "../panels/focus";
import { SourceEditor } from "../panels/SourceEditor";
import { Select } from "../widgets/Choice";
import { NumberField } from "../widgets/NumberField";
import { reportFailure } from "../widgets/notices";
import { counted } from "../widgets/words";
import { typed } from "../workspace/blank";
import { changeModel, nameOf } from "../workspace/chain";
import { panel } from "../workspace/panel-ids";
import { ancestry, commit, edit, model, workspace } from "../workspace/store";
import { BlankPicker } from "./BlankPicker";

const MOST_ARCS_AS_TEXT = 30_000;
const SIDES = {
  inputSymbols: "Input symbols",
  outputSymbols: "Output symbols",
  transitionModel: "Kaldi model",
  phones: "Phones",
} as const;
const FORMS = {
  auto: "decide from the columns",
  transducer: "a transducer",
  acceptor: "an acceptor",
};

const KINDS: Record<Machine["kind"], string> = {
  machine: "a machine or an HMM",
  alphabet: "CTC tokens",
  words: "a word list, spelled out",
  grammar: "a word list, as a grammar",
  lexicon: "a pronunciation lexicon",
  arpa: "an ARPA language model",
};
const SYNTAX: Partial<Record<Machine["kind"], string>> = {
  words: "A word and its count on each line.",
  grammar: "A word on each line, perhaps with its count.",
  lexicon: "A word and its units on each line, perhaps with a probability between.",
};

function change(patch: Partial<Machine>): void {
  commit(changeModel(workspace, patch));
}

async function convertToText(): Promise<void> {
  const asked = model.peek();
  const { text, inputSymbols, outputSymbols } = await runTask("modelAsText", null);
  if (model.peek() !== asked) return;
  const tables = { inputSymbols: typed(inputSymbols), outputSymbols: typed(outputSymbols) };
  change({
    source: typed(text),
    ...tables,
    kind: "machine",
    acceptor: null,
    index: null,
    readsScores: false,
  });
}

function KindPicker() {
  return (
    <Select
      label="Read it as"
      value={model.value.kind}
      options={KINDS}
      onChange={(kind) => change({ kind })}
    />
  );
}

function ReadingOptions() {
  const { acceptor, index } = model.value;
  const tables = (Object.keys(SIDES) as (keyof typeof SIDES)[]).filter((side) => model.value[side]);
  return (
    <details>
      <summary>
        How it is read
        {tables.length > 0 &&
          ` (${counted(tables.length, model.value.transitionModel ? "more file" : "symbol table")})`}
      </summary>
      <p class="hint">
        An arc is <code>source target input output weight</code>, and a final state is{" "}
        <code>state weight</code>. The first line names the start.
      </p>
      <div class="row">
        <Select
          label="Acceptor"
          value={acceptor === null ? "auto" : acceptor ? "acceptor" : "transducer"}
          options={FORMS}
          onChange={(form) => change({ acceptor: form === "auto" ? null : form === "acceptor" })}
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
      {tables.map((side) => (
        <p key={side} class="row">
          {SIDES[side]}: {model.value[side]?.name || "given"}
          <button type="button" class="link" onClick={() => change({ [side]: null })}>
            Remove
          </button>
        </p>
      ))}
    </details>
  );
}

/** The lines of the arcs in focus, and of the arcs that leave the states in focus. */
function litLines(): number[] {
  const { lines, states } = focus.value;
  if (lines.length > 0 || (workspace.view === "algebra" && workspace.useMatrix)) return lines;
  if (!ancestry.value.keepsModelsStates) return [];
  return (results.original?.arcs ?? [])
    .filter((arc) => states.includes(arc.source))
    .map((arc) => arc.line);
}

export function ModelSection() {
  const { id, name, source, kind } = model.value;
  const read = isStale("model") ? undefined : results.model;
  return (
    <section class="model" aria-label="Model" {...panel("model")}>
      <div class="panel-head">
        <h2>{nameOf(workspace, id)}</h2>
        <span class="hint">
          {[
            source.name !== name && source.name,
            read && counted(read.numStates, "state"),
            read && counted(read.numArcs, "arc"),
          ]
            .filter(Boolean)
            .join(" · ")}
        </span>
      </div>
      <SourceEditor
        label="Model text"
        hint={"0 1 a A 0.5\n1"}
        source={source}
        lit={litLines()}
        problems={problems.value.filter(
          ({ stage, cycle, source = id }) =>
            (cycle &&
              !(stage === "algebra" && workspace.view === "algebra" && workspace.useMatrix)) ||
            ((stage === "model" || stage === "symbol table") && source === id),
        )}
        warnings={read?.warnings ?? []}
        onChange={(source) => edit(changeModel(workspace, { source }))}
        onPoint={(line) => pointAt(line ? { lines: [line] } : undefined)}
      />
      {typeof source.content !== "string" && read && read.numArcs <= MOST_ARCS_AS_TEXT && (
        <button
          type="button"
          onClick={() =>
            convertToText().catch((error) => reportFailure("It was not converted.", error))
          }
        >
          Edit it as text
        </button>
      )}
      {SYNTAX[kind] && <p class="hint">{SYNTAX[kind]}</p>}
      {kind !== "machine" && <KindPicker />}
      {kind === "alphabet" && <BlankPicker />}
      {kind === "machine" && !results.model?.isHmm && <ReadingOptions />}
    </section>
  );
}
