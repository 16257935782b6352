// The sidebar's Result section: the decode's outcome or the reason why there is none, followed by
// errors and warnings. A result is stale if the engine could not recompute it after a change.
//
// A problem is an error from the engine, with the stage of the computation that raised it. Its
// `source` is the id of the machine or step at fault. A "simple" chain is one machine with no steps
// (operations) but ε-removal and pushing.

import type { ComponentChildren } from "preact";
import type { Problem } from "../../messages/engine";
import { areResultsOfOtherMachine, isStale, problems, results } from "../engine/results";
import { openingWarnings } from "../files/open";
import { InnerPartNotice, isShowingInnerPart } from "../panels/InnerPartNotice";
import { useStableHeight } from "../panels/stable-height";
import { ErrorMessage } from "../widgets/ErrorMessage";
import { SCROLLABLE } from "../widgets/keys";
import { isTransformed, nameOf } from "../workspace/chain";
import { panelAttributes } from "../workspace/panel-ids";
import { model, workspace } from "../workspace/store";
import { describeShownMachine, isSimpleChain } from "../workspace/switches";
import { DecodeOutcome, StatusBadges } from "./DecodeOutcome";

/** Returns the reason why there is no result, or undefined if the last result should be shown. */
function reasonForNoResult(): ComponentChildren {
  if (areResultsOfOtherMachine.value) return "None yet for this machine.";
  // An inner part of a decoding graph, such as L ∘ G, cannot read acoustic scores by itself.
  if (isShowingInnerPart()) return <InnerPartNotice />;
  if (isStale("summary")) {
    // A problem with a pair of cycles comes from a determinization that cannot terminate.
    const divergence = problems.value.find(({ cycles }) => cycles);
    if (divergence) return `None: “${nameOf(workspace, divergence.source ?? "")}” would never end.`;
    if (problems.value.some(({ cycle }) => cycle)) return "None, while there is a negative cycle.";
    if (problems.value.some(({ stage }) => stage === "transform"))
      return "None, while a step fails.";
    // With several machines, the last result may be another machine's, so it is not shown.
    const inputError = problems.value.find(({ stage }) => stage === "input");
    if (inputError && workspace.machines.length > 1) return `None. ${inputError.message}`;
  }
  if (!isStale("model") && results.model?.numStates === 0)
    return workspace.inputMode === "scores" && workspace.scores.name
      ? "None yet. Open or type a model for these scores."
      : "None yet. Type a machine below, and an input for it.";
}

/**
 * Returns the distinct warnings that bear on the result. Warnings about typed text, which has no
 * file name, are left out because they appear under that text's editor.
 */
function collectWarnings(): string[] {
  const warningsOf = (name: "model" | "scores" | "summary") =>
    isStale(name) ? [] : (results[name]?.warnings ?? []);
  return [
    ...new Set([
      ...warningsOf("summary"),
      ...openingWarnings.value,
      ...(model.value.source.name ? warningsOf("model") : []),
      ...((!isStale("stepWarnings") && results.stepWarnings) || []),
      ...(workspace.scores.name ? warningsOf("scores") : []),
      ...((!isStale("scores") && results.scores?.leftOut) || []),
    ]),
  ];
}

/** Shows the warnings, if there are any. */
function Warnings() {
  const lines = collectWarnings();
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

/** Returns whether a problem must be listed here because no editor or graph displays it. */
function isNotShownElsewhere({ stage, graph, source }: Problem): boolean {
  if (stage === "model" || stage === "symbol table")
    return source !== undefined && source !== model.value.id;
  return !graph && (stage === "decode" || stage === "transform");
}

/** Shows the Result section. A stale result stays visible, dimmed. */
export function ResultSection() {
  const section = useStableHeight();
  const { summary } = results;
  const noResultReason = reasonForNoResult();
  const isOutdated = isStale("summary");
  const errors = problems.value.filter(isNotShownElsewhere);
  return (
    <section ref={section} class="result" aria-label="Result" {...panelAttributes("result")}>
      <div class="panel-head">
        <h2>Result</h2>
        {summary && !isShowingInnerPart() && (
          <span class="row badges">
            {isOutdated ? (
              <span class="badge" data-testid="status">
                {noResultReason ? "none" : "out of date"}
              </span>
            ) : (
              !noResultReason && <StatusBadges summary={summary} />
            )}
          </span>
        )}
      </div>
      {(isTransformed(workspace) || !isSimpleChain(workspace)) && (
        <p class="hint">on {describeShownMachine(workspace)}</p>
      )}
      {noResultReason ? (
        <p class="hint">{noResultReason}</p>
      ) : (
        <div class={isOutdated ? "outdated" : ""}>
          {summary && <DecodeOutcome summary={summary} />}
        </div>
      )}
      {errors.map(({ message, source }) => (
        <ErrorMessage key={message}>
          {source !== undefined && !isSimpleChain(workspace) && (
            <b>{nameOf(workspace, source)}: </b>
          )}
          {message}
        </ErrorMessage>
      ))}
      <Warnings />
    </section>
  );
}
