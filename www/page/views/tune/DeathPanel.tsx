import type { Diagnosis, OutputPart } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { spelled, stateCalled } from "../../widgets/words";
import { commit } from "../../workspace/store";
import { goToFrame } from "../decode/cursor";
import { ModelErrorNote } from "./ModelErrorNote";
import { roundedUp, setThetaAt } from "./schedule";

const CONTEXT = 6;
const PARTS_SHOWN = 60;

/** One of the two outputs. Long stretches on which they agree are cut short. */
function Output({ parts, own }: { parts: OutputPart[]; own: "missing" | "extra" }) {
  const shown = parts.slice(0, PARTS_SHOWN).filter(({ edit }) => edit === "same" || edit === own);
  if (shown.length === 0) return <span class="hint">nothing</span>;
  return (
    <>
      {shown.map(({ edit, symbols }, index) => {
        const isLong = symbols.length > 2 * CONTEXT + 1;
        const text = `${spelled(isLong ? [...symbols.slice(0, CONTEXT), "…", ...symbols.slice(-CONTEXT)] : symbols)} `;
        return edit === "same" ? (
          text
        ) : own === "missing" ? (
          <ins key={index}>{text}</ins>
        ) : (
          <del key={index}>{text}</del>
        );
      })}
      {parts.length > PARTS_SHOWN && "…"}
    </>
  );
}

function verdict({ death, costLost, bestStatus }: Diagnosis): string {
  if (bestStatus === "no-path")
    return "There is no path even without pruning, so there was none to lose.";
  if (!death) return "It survives: this run costs what the unpruned one does.";
  const name =
    results.trellis?.states.find(([id]) => id === death.state)?.[1] ?? String(death.state);
  const cut =
    death.by === "theta"
      ? `θ pruned it, ${short(death.margin)} beyond η`
      : `κ cut it, in place ${death.kappaNeeded} and ${short(death.margin)} behind the last survivor`;
  const price = Number.isFinite(costLost)
    ? `The result costs ${short(costLost)} more.`
    : "No path as complete was left.";
  return `It died at frame ${death.frame}, in ${stateCalled(name)}: ${cut}. ${price}`;
}

function Remedies({ death, safeTheta, safeKappa }: Diagnosis) {
  const theta = roundedUp(safeTheta);
  const onePlain = { controller: null, schedule: [] };
  return (
    <div class="row">
      {death && (
        <button type="button" class="primary" onClick={() => goToFrame(death.frame)}>
          Go to frame {death.frame}
        </button>
      )}
      {death?.by === "theta" && (
        <button type="button" onClick={() => setThetaAt(death.frame, roundedUp(death.thetaNeeded))}>
          Widen that frame to {short(roundedUp(death.thetaNeeded))}
        </button>
      )}
      <button type="button" onClick={() => commit({ ...onePlain, theta, kappa: null })}>
        Set the safe θ = {short(theta)}
      </button>
      {death?.by === "kappa" && (
        <button
          type="button"
          onClick={() => commit({ ...onePlain, theta: null, kappa: safeKappa })}
        >
          Set the safe κ = {safeKappa}
        </button>
      )}
    </div>
  );
}

export function DeathPanel() {
  const { diagnosis, summary } = results;
  return (
    <Panel id="best-path" title="The best path" class="column-panel death-panel" shows="diagnosis">
      {diagnosis && summary && (
        <>
          <ModelErrorNote />
          <p class="sentence" data-testid="death">
            {verdict(diagnosis)}
          </p>
          <Remedies {...diagnosis} />
          <table class="data" aria-label="The two outputs">
            <thead>
              <tr>
                <th scope="col">Run</th>
                <th scope="col">Cost</th>
                <th scope="col">Output</th>
              </tr>
            </thead>
            <tbody>
              {(["missing", "extra"] as const).map((own) => (
                <tr key={own}>
                  <th scope="row">
                    {own === "missing"
                      ? diagnosis.referenceKappa
                        ? "Wide beam"
                        : "Unpruned"
                      : "This run"}
                  </th>
                  <td>{short(own === "missing" ? diagnosis.bestCost : summary.cost)}</td>
                  <td>
                    <Output parts={diagnosis.outputs} own={own} />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </>
      )}
    </Panel>
  );
}
