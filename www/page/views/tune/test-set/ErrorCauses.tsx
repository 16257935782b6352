// Counts a test set's word errors by their causes, at the workspace's own beam. That takes several forced
// alignments for each error, so it is done only when the user asks.
import { useEffect, useMemo } from "preact/hooks";
import type { ErrorCauses as Causes } from "../../../../../js/wasm/tropiscope.js";
import { formatPercent, formatShort } from "../../../../wasm/tropiscope.js";
import type { Sweep } from "../../../engine/sweep";
import { frozenInputs, SetTask } from "../../../engine/task-worker";
import { ErrorMessage } from "../../../widgets/ErrorMessage";
import { formatCount, pluralize } from "../../../widgets/format";
import { Term } from "../../../widgets/Term";
import { workspace } from "../../../workspace/store";

function Counts({ words, notInLexicon, pruned, outscored, noPath, oracleErrors, delta }: Causes) {
  const errors = notInLexicon + pruned + outscored + noPath;
  const rate = (count: number) => formatPercent(count / Math.max(words, 1));
  const counts = {
    "not in the lexicon": notInLexicon,
    pruned,
    outscored,
    ...(noPath && { "allowed by no path": noPath }),
  };
  const phrases = Object.entries(counts).map(([cause, count]) => `${formatCount(count)} ${cause}`);
  if (errors === 0) return <span data-testid="error-causes">Your beam makes no errors.</span>;
  return (
    <span data-testid="error-causes">
      Your beam makes {pluralize(errors, "error")} ({rate(errors)}). The right words were:{" "}
      {phrases.join(", ")}. The <Term name="oracle">oracle</Term> of the lattices at δ ={" "}
      {formatShort(delta ?? 0)} makes {formatCount(oracleErrors)} ({rate(oracleErrors)}).
    </span>
  );
}

/** `sweep` is a new object whenever the model, the set or a setting that it does not vary has changed. */
export function ErrorCauses({ sweep }: { sweep: Sweep }) {
  const { theta, kappa, scale, controller } = workspace;
  const task = useMemo(
    () => new SetTask("explainTestSet", frozenInputs()),
    [sweep, theta, kappa, scale, controller],
  );
  useEffect(() => () => task.stop(), [task]);
  if (!workspace.transcripts) return null;
  return (
    <div class="toolbar">
      {task.result.value ? (
        <Counts {...task.result.value} />
      ) : (
        <button type="button" onClick={() => (task.isRunning.value ? task.stop() : task.start())}>
          {task.isRunning.value ? "Stop explaining" : "Explain the errors"}
        </button>
      )}
      {task.isRunning.value && (
        <progress
          aria-label="Utterances explained"
          {...(task.share.value && { value: task.share.value })}
        />
      )}
      {task.failure.value && <ErrorMessage>{task.failure.value}</ErrorMessage>}
    </div>
  );
}
