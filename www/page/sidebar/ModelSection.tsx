import { problems, results, runTask } from "../engine/client";
import { focus, pointAt } from "../panels/focus";
import { isStale } from "../panels/Panel";
import { SourceEditor } from "../panels/SourceEditor";
import { Segments, Select } from "../widgets/Choice";
import { NumberField } from "../widgets/NumberField";
import { reportFailure } from "../widgets/notices";
import { counted } from "../widgets/words";
import { panel } from "../workspace/panel-ids";
import { commit, edit, workspace } from "../workspace/store";

const MOST_ARCS_AS_TEXT = 30_000;
const SIDES = { inputSymbols: "Input symbols", outputSymbols: "Output symbols" } as const;
const FORMS = {
  auto: "decide from the columns",
  transducer: "a transducer",
  acceptor: "an acceptor",
};

function ReadingOptions() {
  const { acceptor, machineIndex } = workspace;
  const tables = (Object.keys(SIDES) as (keyof typeof SIDES)[]).filter((side) => workspace[side]);
  return (
    <details>
      <summary>
        How it is read{tables.length > 0 && ` (${counted(tables.length, "symbol table")})`}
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
          onChange={(form) => commit({ acceptor: form === "auto" ? null : form === "acceptor" })}
        />
      </div>
      <div class="row">
        Index among machines split by <code>--</code>
        <NumberField
          label="Index"
          value={machineIndex ?? 0}
          range="a whole number from 0 up"
          accepts={(index) => Number.isInteger(index) && index >= 0}
          onChange={(machineIndex) => edit({ machineIndex })}
        />
      </div>
      <button type="button" class="link" onClick={() => commit({ modelKind: "words" })}>
        Read the text as a word list with counts
      </button>
      {tables.map((side) => (
        <p key={side} class="row">
          {SIDES[side]}: {workspace[side]?.name || "given"}
          <button type="button" class="link" onClick={() => commit({ [side]: null })}>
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
  return (results.original?.arcs ?? [])
    .filter((arc) => states.includes(arc.source))
    .map((arc) => arc.line);
}

export function ModelSection() {
  const model = isStale("model") ? undefined : results.model;
  return (
    <section class="model" aria-label="Model" {...panel("model")}>
      <div class="panel-head">
        <h2>Model</h2>
        <span class="hint">
          {[
            workspace.model.name,
            model && counted(model.numStates, "state"),
            model && counted(model.numArcs, "arc"),
          ]
            .filter(Boolean)
            .join(" · ")}
        </span>
      </div>
      <SourceEditor
        label="Model text"
        hint={"0 1 a A 0.5\n1"}
        source={workspace.model}
        lit={litLines()}
        problems={problems.value.filter(
          ({ stage, cycle }) =>
            (cycle &&
              !(stage === "algebra" && workspace.view === "algebra" && workspace.useMatrix)) ||
            stage === "model" ||
            stage === "symbol table",
        )}
        warnings={model?.warnings ?? []}
        onChange={(model) => edit({ model })}
        onPoint={(line) => pointAt(line ? { lines: [line] } : undefined)}
      />
      {typeof workspace.model.content !== "string" &&
        model &&
        model.numArcs <= MOST_ARCS_AS_TEXT && (
          <button
            type="button"
            onClick={() =>
              runTask("modelAsText", null).then(commit, (error) =>
                reportFailure("It was not converted.", error),
              )
            }
          >
            Edit it as text
          </button>
        )}
      {workspace.modelKind === "words" && <p class="hint">A word and its count on each line.</p>}
      {workspace.modelKind !== "machine" && (
        <button type="button" class="link" onClick={() => commit({ modelKind: "machine" })}>
          Read the text as a machine instead
        </button>
      )}
      {workspace.modelKind === "alphabet" && (
        <div class="row">
          A CTC alphabet, with the blank
          <Segments
            label="The blank's column"
            value={workspace.blank}
            options={{ first: "first", last: "last" }}
            onChange={(blank) => commit({ blank })}
          />
        </div>
      )}
      {workspace.modelKind === "machine" && !results.model?.isHmm && <ReadingOptions />}
    </section>
  );
}
