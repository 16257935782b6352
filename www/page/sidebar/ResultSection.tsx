import type { ComponentChildren } from "preact";
import type { Problem } from "../../messages/engine";
import { isStale, problems, results } from "../engine/results";
import { openingWarnings } from "../files/open";
import { InnerPartNotice, isShowingInnerPart } from "../panels/InnerPartNotice";
import { useSteadyHeight } from "../panels/steady";
import { SCROLLABLE } from "../widgets/keys";
import { isTransformed, nameOf } from "../workspace/chain";
import { panel } from "../workspace/panel-ids";
import { model, workspace } from "../workspace/store";
import { isSimple, shownInWords } from "../workspace/switches";
import { Badges, Outcome } from "./Outcome";

/** Why there is no result to speak of, if that is so. */
function whyAbsent(): ComponentChildren {
  if (isShowingInnerPart()) return <InnerPartNotice />;
  const runaway = isStale("summary") && problems.value.find(({ cycles }) => cycles);
  if (runaway) return `None: “${nameOf(workspace, runaway.source ?? "")}” would never end.`;
  if (isStale("summary") && problems.value.some(({ cycle }) => cycle))
    return "None, while there is a negative cycle.";
  if (isStale("summary") && problems.value.some(({ stage }) => stage === "transform"))
    return "None, while a step fails.";
  // The last result may be another machine's.
  const misfit = isStale("summary") && problems.value.find(({ stage }) => stage === "input");
  if (misfit && workspace.machines.length > 1) return `None. ${misfit.message}`;
  if (!isStale("model") && results.model?.numStates === 0)
    return workspace.inputMode === "scores" && workspace.scores.name
      ? "None yet. Open or type a model for these scores."
      : "None yet. Type a machine below, and an input for it.";
}

/** Each doubt that the result rests on. Those about typed text stand under that text. */
function warnings(): string[] {
  const from = (name: "model" | "scores" | "summary") =>
    isStale(name) ? [] : (results[name]?.warnings ?? []);
  return [
    ...new Set([
      ...from("summary"),
      ...openingWarnings.value,
      ...(model.value.source.name ? from("model") : []),
      ...((!isStale("stepWarnings") && results.stepWarnings) || []),
      ...(workspace.scores.name ? from("scores") : []),
    ]),
  ];
}

function Warnings() {
  const lines = warnings();
  if (lines.length === 0) return null;
  return (
    <div class="warnings" {...SCROLLABLE}>
      {lines.map((line) => (
        <p key={line} class="message warning">
          {line}
        </p>
      ))}
    </div>
  );
}

/** Whether neither an editor nor a drawing shows it. */
function isUnplaced({ stage, graph, source }: Problem): boolean {
  if (stage === "model" || stage === "symbol table")
    return source !== undefined && source !== model.value.id;
  return !graph && (stage === "decode" || stage === "transform");
}

export function ResultSection() {
  const section = useSteadyHeight();
  const { summary } = results;
  const absence = whyAbsent();
  const blocked = isStale("summary");
  const unplaced = problems.value.filter(isUnplaced);
  return (
    <section ref={section} class="result" aria-label="Result" {...panel("result")}>
      <div class="panel-head">
        <h2>Result</h2>
        {summary && !isShowingInnerPart() && (
          <span class="row badges">
            {blocked ? (
              <span class="badge" data-testid="status">
                {absence ? "none" : "out of date"}
              </span>
            ) : (
              !absence && <Badges summary={summary} />
            )}
          </span>
        )}
      </div>
      {(isTransformed(workspace) || !isSimple(workspace)) && (
        <p class="hint">on {shownInWords(workspace)}</p>
      )}
      {absence ? (
        <p class="hint">{absence}</p>
      ) : (
        <div class={blocked ? "outdated" : ""}>{summary && <Outcome summary={summary} />}</div>
      )}
      {unplaced.map(({ message, source }) => (
        <p key={message} class="message error" role="alert">
          {source !== undefined && !isSimple(workspace) && <b>{nameOf(workspace, source)}: </b>}
          {message}
        </p>
      ))}
      <Warnings />
    </section>
  );
}
