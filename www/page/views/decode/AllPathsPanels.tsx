// The Decode view's panels for all the paths of a run: its word lattice, its best different outputs
// with the total of all its paths, and the confidence of each word of the best path.
import type { TotalView } from "../../../../js/wasm/tropiscope.js";
import type { Results } from "../../../messages/results";
import { formatPercent, formatShort } from "../../../wasm/tropiscope.js";
import { runTask } from "../../engine/client";
import { isStale, problems, results } from "../../engine/results";
import { Graph } from "../../graph/Graph";
import { useLayout } from "../../graph/layout";
import { useCamera } from "../../graph/PanZoom";
import { Panel } from "../../panels/Panel";
import { showWithoutSaving } from "../../storage/my-work";
import { ErrorMessage } from "../../widgets/ErrorMessage";
import { SCROLLABLE } from "../../widgets/keys";
import { NumberField } from "../../widgets/NumberField";
import { reportFailure } from "../../widgets/notices";
import { Term } from "../../widgets/Term";
import { DEFAULT_WORKSPACE, textSource } from "../../workspace/defaults";
import { MAX_ALTERNATIVES } from "../../workspace/schema";
import { withSettings } from "../../workspace/settings";
import { beginDocumentSwitch, navigate, workspace } from "../../workspace/store";
import { goToFrame } from "./cursor";

/** The most words that are listed. */
const MAX_WORDS = 500;

function Warnings({ lines = [] }: { lines?: string[] }) {
  return [...new Set(lines)].map((line) => (
    <p key={line} class="message warning">
      {line}
    </p>
  ));
}

/** Shows the error that keeps a result from being computed, if the lattice is its cause. */
function Failure({ of }: { of: keyof Results }) {
  const problem = isStale(of) && problems.value.find(({ stage }) => stage === "lattice");
  return problem ? <ErrorMessage>{problem.message}</ErrorMessage> : null;
}

/** Opens the whole word lattice as a piece of work of its own, which Export can then write. */
async function openAsMachine(): Promise<void> {
  const isStillWanted = beginDocumentSwitch();
  try {
    const { text, best } = await runTask("wordLatticeAsText", null);
    const settings = { model: textSource(text), symbols: textSource(best) };
    if (isStillWanted())
      showWithoutSaving(withSettings(DEFAULT_WORKSPACE, settings), "Word lattice");
  } catch (error) {
    reportFailure("The lattice could not be opened.", error);
  }
}

export function WordLatticePanel() {
  const lattice = results.wordLattice;
  const laidOut = useLayout(lattice ? [lattice.graph] : [], { isLayered: true });
  const aside = (
    <span class="row hint">
      δ
      <NumberField
        label="The lattice's width δ"
        value={workspace.latticeDelta}
        range="a number from 0 to ∞"
        accepts={(delta) => delta >= 0}
        onChange={(latticeDelta) => navigate({ latticeDelta })}
      />
      <button type="button" disabled={!lattice?.graph.numStates} onClick={openAsMachine}>
        Open as a machine
      </button>
    </span>
  );
  return (
    <Panel
      id="lattice"
      title="Word lattice"
      class="graph-panel lattice-panel"
      resultName="wordLattice"
      aside={aside}
    >
      <Failure of="wordLattice" />
      {/* The lattice's states are not the machine's, so they stay out of the shared highlight. */}
      <Graph
        label="The word lattice"
        laidOut={laidOut}
        camera={useCamera()}
        isPartFixed
        onPoint={() => {}}
      />
      <p class="hint">
        An arc's weight is what a path loses by taking it. {lattice?.warnings.join(" ")}
      </p>
    </Panel>
  );
}

/** Formats a share that is not 0, so that a very small one does not look like 0. */
const formatShare = (share: number) => (share < 1e-4 ? "less than 0.01%" : formatPercent(share));

/** Returns a sentence on the probability of the paths that pruning removed. */
function describePrunedShare({ prunedShare, isPrunedShareLeast }: TotalView): string {
  if (prunedShare === undefined) return "How much probability the beam threw away is not known.";
  if (prunedShare === 0) return "The beam threw away no probability.";
  const share = formatShare(prunedShare);
  return isPrunedShareLeast
    ? `The beam threw away ${share} of the probability that a much wider beam keeps.`
    : `The beam threw away ${share} of the probability.`;
}

function Total() {
  const { total, summary } = results;
  if (!total || !summary || isStale("total")) return null;
  if (summary.status === "no-path") return <p>There is no path.</p>;
  return (
    <p data-testid="total">
      The <Term name="total">total</Term> of all paths is <b>{formatShort(total.total)}</b>. The
      best path costs {formatShort(summary.cost)}, and holds {formatShare(total.bestShare)} of the
      probability. {describePrunedShare(total)}{" "}
      {total.hasEpsilonArcs && (
        <span class="hint">If ε arcs stand for back-off, some sentences are counted twice.</span>
      )}
    </p>
  );
}

export function AlternativesPanel() {
  const list = results.alternatives?.list ?? [];
  const aside = (
    <span class="row hint">
      the best
      <NumberField
        label="The number of alternatives"
        value={workspace.numAlternatives}
        range={`a whole number from 1 to ${MAX_ALTERNATIVES}`}
        accepts={(count) => Number.isInteger(count) && count >= 1 && count <= MAX_ALTERNATIVES}
        onChange={(numAlternatives) => navigate({ numAlternatives })}
      />
      Choose one to see its path.
    </span>
  );
  return (
    <Panel
      id="alternatives"
      title="Alternatives"
      class="lattice-panel"
      resultName="alternatives"
      aside={aside}
    >
      <div class="scrolls" {...SCROLLABLE}>
        <Failure of="total" />
        <Total />
        <Warnings
          lines={[...(results.total?.warnings ?? []), ...(results.alternatives?.warnings ?? [])]}
        />
        <table class="data" aria-label="Alternatives">
          <thead>
            <tr>
              {["Output", "Cost", "Graph", "Scores, unscaled"].map((title) => (
                <th key={title} scope="col">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {list.map(({ text, cost, graphCost, scoreCost }, index) => (
              <tr key={index}>
                <td>
                  <button
                    type="button"
                    class="link"
                    aria-pressed={workspace.alternative === index}
                    onClick={() =>
                      navigate({ alternative: workspace.alternative === index ? null : index })
                    }
                  >
                    {text || "no output"}
                  </button>
                </td>
                {[cost, graphCost, scoreCost].map((value, column) => (
                  <td key={column}>{formatShort(value)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}

export function ConfidencePanel() {
  const words = results.timedWords ?? [];
  return (
    <Panel id="confidence" title="Confidence" class="lattice-panel" resultName="timedWords">
      <div class="scrolls" {...SCROLLABLE}>
        <table class="data" aria-label="The words, their frames and their confidences">
          <thead>
            <tr>
              <th scope="col">Word</th>
              <th scope="col">Frames</th>
              <th scope="col">Share of all paths</th>
            </tr>
          </thead>
          <tbody>
            {words.slice(0, MAX_WORDS).map(({ word, start, end, confidence }, index) => (
              <tr key={index}>
                <td>{word}</td>
                <td>
                  <button type="button" class="link" onClick={() => goToFrame(start)}>
                    {start === end ? start : `${start} to ${end}`}
                  </button>
                </td>
                <td>
                  {formatPercent(confidence)} <meter aria-hidden="true" value={confidence} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {words.length > MAX_WORDS && (
          <p class="hint">Only the first {MAX_WORDS} words are listed.</p>
        )}
      </div>
    </Panel>
  );
}
