// The dialog “Why this word?”, which gives the cause of one word error of the decode.
import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { PathLoss, WordCause, WordCosts, WordVerdict } from "../../../js/wasm/tropiscope.js";
import { formatShort } from "../../wasm/tropiscope.js";
import { cancel, resume, runTask } from "../engine/client";
import { closeEnclosingDialog, Dialog } from "../widgets/Dialog";
import { ErrorMessage } from "../widgets/ErrorMessage";
import { SCROLLABLE } from "../widgets/keys";
import { messageOf } from "../widgets/notices";
import { commit } from "../workspace/store";

function Pruned({ loss: { frame, theta, kappa } }: { loss: PathLoss }) {
  const beam = `θ = ${formatShort(theta)}${kappa === undefined ? "" : ` and κ = ${kappa}`}`;
  const useBeam = (event: Event) => {
    closeEnclosingDialog(event);
    commit({ theta, ...(kappa !== undefined && { kappa }), schedule: [], controller: null, frame });
  };
  return (
    <>
      <p>
        <b>It was pruned.</b> A better path without this error was lost at frame {frame}. A decode
        with {beam} keeps it.
      </p>
      <button type="button" class="primary" onClick={useBeam}>
        Use {beam}
      </button>
    </>
  );
}

/** Shows the cells of one word, or of a whole path, in the table of costs. */
function CostCells({ costs, name }: { costs: WordCosts | undefined; name?: string }) {
  return (
    <>
      <td>{name ?? costs?.word}</td>
      <td>{costs && formatShort(costs.scoreCost)}</td>
      <td>{costs && formatShort(costs.graphCost)}</td>
    </>
  );
}

function Outscored({ margin, rows, totals }: WordCause & { kind: "outscored" }) {
  const [decoded, right] = totals;
  const difference = (part: "scoreCost" | "graphCost") => {
    const extra = right[part] - decoded[part];
    return `${formatShort(Math.abs(extra))} ${extra < 0 ? "less" : "more"}`;
  };
  return (
    <>
      <p>
        <b>It was outscored.</b> The best path without this error{" "}
        {margin < 1e-6 ? "ties with" : `costs ${formatShort(margin)} more than`} the decoded path,
        so no wider beam would help. Its scores cost {difference("scoreCost")}, and its graph
        weights cost {difference("graphCost")}.
      </p>
      <div class="scrolls" {...SCROLLABLE}>
        <table class="data word-costs" aria-label="The two paths, word by word">
          <thead>
            <tr>
              {["Decoded", "Scores", "Graph", "Corrected", "Scores", "Graph"].map(
                (title, column) => (
                  <th key={column} scope="col">
                    {title}
                  </th>
                ),
              )}
            </tr>
          </thead>
          <tbody>
            {rows.map(([decodedWord, rightWord], index) => (
              <tr key={index} class={decodedWord?.word === rightWord?.word ? undefined : "differs"}>
                <CostCells costs={decodedWord} />
                <CostCells costs={rightWord} />
              </tr>
            ))}
          </tbody>
          <tfoot>
            <tr>
              <CostCells costs={decoded} name="In all" />
              <CostCells costs={right} name="In all" />
            </tr>
          </tfoot>
        </table>
      </div>
      <p class="hint">The scores are scaled, and the graph weights include the word penalty.</p>
    </>
  );
}

function Verdict({ pair: { reference, hypothesis }, cause }: WordVerdict) {
  const quoted = (word: string | undefined) => (word === undefined ? "no word" : `“${word}”`);
  return (
    <div class="word-verdict" data-testid="verdict">
      <p>
        The transcript has {quoted(reference)} here, and the decode has {quoted(hypothesis)}.
      </p>
      {cause.kind === "not-in-lexicon" && (
        <p>
          <b>It is not in the lexicon.</b> The machine cannot write “{reference}”, so no setting
          will help. Add the word to the lexicon and to the language model.
        </p>
      )}
      {cause.kind === "no-path" && (
        <p>
          <b>No path allows it.</b> No complete path through the machine puts this error right. The
          grammar may forbid the sentence, or the input may be too short for it.
        </p>
      )}
      {cause.kind === "pruned" && <Pruned loss={cause.loss} />}
      {cause.kind === "outscored" && <Outscored {...cause} />}
    </div>
  );
}

/** Explains the pair with this index in the alignment of the decode with its transcript. */
export function WhyDialog({ index, onClose }: { index: number; onClose(): void }) {
  const outcome = useSignal<WordVerdict | string | undefined>(undefined);
  const show = (value: WordVerdict | string) => {
    outcome.value = value;
  };
  useEffect(() => {
    runTask("explainWord", index).then(show, (error) => show(messageOf(error)));
  }, [index]);
  const stop = (event: Event) => {
    closeEnclosingDialog(event);
    cancel();
    resume();
  };
  return (
    <Dialog name="Why this word?" onClose={onClose}>
      {outcome.value === undefined && (
        <p class="row">
          <progress aria-label="Finding the best path without this error" />
          <button type="button" onClick={stop}>
            Cancel
          </button>
        </p>
      )}
      {typeof outcome.value === "string" && <ErrorMessage>{outcome.value}</ErrorMessage>}
      {typeof outcome.value === "object" && <Verdict {...outcome.value} />}
    </Dialog>
  );
}
