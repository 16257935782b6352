// What each step does to the size of the machine, and to the work of decoding the input.
import { useEffect } from "preact/hooks";
import type { Measure, StepRow } from "../../../messages/results";
import { short } from "../../../wasm/tropiscope.js";
import { isHalted, results } from "../../engine/results";
import { useSlices } from "../../engine/slices";
import { viewport } from "../../engine/viewport";
import { Panel } from "../../panels/Panel";
import { SCROLLABLE } from "../../widgets/keys";
import { Term } from "../../widgets/Term";
import { grouped } from "../../widgets/words";
import { nameOf } from "../../workspace/chain";
import { ancestry, showInChain, workspace } from "../../workspace/store";
import { isSimple } from "../../workspace/switches";

const REASONS = {
  "other input": "a part that cannot be decoded alone",
  waiting: "measuring…",
  large: "large, so not measured yet",
};

/** To the places that are shown, so that a θ typed from the table is safe too. */
function roundedUp(theta: number): number {
  const scale = theta < 100 ? 1000 : 100;
  return Math.ceil(theta * scale - 1e-6) / scale;
}

function survivorsOf(measure: Measure): number {
  return typeof measure === "object" && "theta" in measure ? measure.survivorsPerFrame : 0;
}

function Measured({
  measure,
  most,
  hasFronts,
  frontId,
}: {
  measure: Measure;
  most: number;
  hasFronts: boolean;
  frontId?: string | null;
}) {
  const remark = (text: string) => (
    <td colSpan={hasFronts ? 3 : 2} class="hint remark" title={text}>
      {text}
    </td>
  );
  if (typeof measure === "string") return remark(REASONS[measure]);
  if ("failure" in measure) return remark(measure.failure);
  if (measure.status === "no-path") return remark("no path reads the input");
  const { numStates, theta, survivorsPerFrame: survivors, status } = measure;
  return (
    <>
      {hasFronts && (
        <td title={frontId ? `${nameOf(workspace, frontId)} composed with it` : undefined}>
          {grouped(numStates)}
        </td>
      )}
      <td>
        {short(roundedUp(theta))}
        {status === "partial" && <span class="hint"> partial</span>}
      </td>
      <td class="with-bar">
        <span>
          {survivors < 100 ? short(Number(survivors.toFixed(1))) : grouped(Math.round(survivors))}
        </span>
        <span class="bar" style={{ "--share": most > 0 ? survivors / most : 0 }} />
      </td>
    </>
  );
}

function Name({ id }: { id: string }) {
  const name = nameOf(workspace, id);
  if (id === workspace.shown || isSimple(workspace)) return <>{name}</>;
  return (
    <button type="button" class="link" onClick={() => showInChain(id)}>
      {name}
    </button>
  );
}

export function StepTable() {
  const { stepTable } = results;
  useSlices(stepTable, !isHalted.value);
  // Leave to measure the large ones is given for one chain only.
  useEffect(
    () => () => viewport.assign({ measuresLarge: false }),
    [workspace.machines, workspace.steps],
  );

  const planned = new Map(ancestry.value.tableRows.map((row) => [row.id, row]));
  const rows: StepRow[] = stepTable?.rows.filter(({ id }) => planned.has(id)) ?? [];
  const frontOf = (id: string) => (planned.get(id)?.readsInput ? null : planned.get(id)?.frontId);
  const front = rows.map(({ id }) => frontOf(id)).find(Boolean);
  const most = Math.max(0, ...rows.map(({ measure }) => survivorsOf(measure)));
  const aside = (
    <>
      {front && (
        <span class="hint">
          An inner step is decoded with {nameOf(workspace, front)} composed in front.
        </span>
      )}
      {rows.some(({ measure }) => measure === "large") && (
        <button type="button" onClick={() => viewport.assign({ measuresLarge: true })}>
          Measure the large ones
        </button>
      )}
    </>
  );
  return (
    <Panel
      id="steps"
      title="Each step on this input"
      class="steps-panel"
      shows="stepTable"
      aside={aside}
    >
      <div class="scrolls" {...SCROLLABLE}>
        <table class="data" aria-label="Each step on this input">
          <thead>
            <tr>
              <th scope="col">Machine</th>
              <th scope="col">States</th>
              <th scope="col">Arcs</th>
              {front && <th scope="col">States decoded</th>}
              <th scope="col">
                <Term name="safe-theta">Safe θ</Term>
              </th>
              <th scope="col">Survivors a frame, at that θ</th>
            </tr>
          </thead>
          <tbody>
            {rows.map(({ id, size, measure }) => (
              <tr key={id} class={id === workspace.shown ? "shown" : ""}>
                <td>
                  <Name id={id} />
                </td>
                <td>{size ? grouped(size.numStates) : "–"}</td>
                <td>{size ? grouped(size.numArcs) : "–"}</td>
                <Measured
                  measure={measure}
                  most={most}
                  hasFronts={Boolean(front)}
                  frontId={frontOf(id)}
                />
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}
