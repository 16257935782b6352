// The Transform tab's table of what each step (an operation in the workspace's chain) does to the
// machine's size and to the work of decoding the input. Work is measured as survivors per frame at
// the safe θ, the beam from which every wider beam keeps the best path. An inner step, such as
// L ∘ G, cannot read the input by itself, so it is decoded after composition with a left operand,
// such as the topology T.

import { useEffect } from "preact/hooks";
import type { StepMeasurement, StepRow } from "../../../messages/results";
import { formatShort } from "../../../wasm/tropiscope.js";
import { isHalted, results } from "../../engine/results";
import { useSlices } from "../../engine/slices";
import { viewParameters } from "../../engine/view-parameters";
import { Panel } from "../../panels/Panel";
import { formatCount } from "../../widgets/format";
import { SCROLLABLE } from "../../widgets/keys";
import { Term } from "../../widgets/Term";
import { nameOf } from "../../workspace/chain";
import { chainInfo, showMachine, workspace } from "../../workspace/store";
import { isSimpleChain } from "../../workspace/switches";

/** The text for each reason why a row has no measurement. */
const UNMEASURED_REASONS = {
  "other input": "a part that cannot be decoded alone",
  waiting: "measuring…",
  large: "large, so not measured yet",
};

/**
 * Rounds θ up to the decimal places that are displayed (three below 100, and otherwise two), so
 * that a θ copied from the table is still safe. The 1e-6 keeps floating-point error from rounding
 * an exact value up.
 */
function roundUpForDisplay(theta: number): number {
  const scale = theta < 100 ? 1000 : 100;
  return Math.ceil(theta * scale - 1e-6) / scale;
}

/** Returns a row's survivors per frame, or 0 if the row has no measurement. */
function survivorsOf(measurement: StepMeasurement): number {
  return typeof measurement === "object" && "theta" in measurement
    ? measurement.survivorsPerFrame
    : 0;
}

interface MeasurementProps {
  measurement: StepMeasurement;
  /** The most survivors per frame in any row, for which the bar has its full length. */
  maxSurvivors: number;
  /** Whether any row has a left operand, which adds the column "States decoded". */
  hasComposedColumn: boolean;
  /** The id of the machine that is composed on the left of this row's, if there is one. */
  leftId?: string | null;
}

/** Shows a row's cells for the decode, or one wide cell that says why there is no measurement. */
function MeasurementCells({
  measurement,
  maxSurvivors,
  hasComposedColumn,
  leftId,
}: MeasurementProps) {
  const remarkCell = (text: string) => (
    <td colSpan={hasComposedColumn ? 3 : 2} class="hint remark" title={text}>
      {text}
    </td>
  );
  if (typeof measurement === "string") return remarkCell(UNMEASURED_REASONS[measurement]);
  if ("failure" in measurement) return remarkCell(measurement.failure);
  if (measurement.status === "no-path") return remarkCell("no path reads the input");
  const { numStates, theta, survivorsPerFrame: survivors, status } = measurement;
  return (
    <>
      {hasComposedColumn && (
        <td title={leftId ? `${nameOf(workspace, leftId)} composed with it` : undefined}>
          {formatCount(numStates)}
        </td>
      )}
      <td>
        {formatShort(roundUpForDisplay(theta))}
        {status === "partial" && <span class="hint"> partial</span>}
      </td>
      <td class="with-bar">
        <span>
          {survivors < 100
            ? formatShort(Number(survivors.toFixed(1)))
            : formatCount(Math.round(survivors))}
        </span>
        <span class="bar" style={{ "--share": maxSurvivors > 0 ? survivors / maxSurvivors : 0 }} />
      </td>
    </>
  );
}

/**
 * Shows the name of a machine or step, as a link that selects it. There is no link if it is
 * selected already, or if the chain is just one machine with ε-removal or pushing, whose last step
 * is always the selected one.
 */
function StepLink({ id }: { id: string }) {
  const name = nameOf(workspace, id);
  if (id === workspace.shown || isSimpleChain(workspace)) return <>{name}</>;
  return (
    <button type="button" class="link" onClick={() => showMachine(id)}>
      {name}
    </button>
  );
}

/**
 * Shows a row for each machine and step. The engine measures them in short time slices, which
 * `useSlices` requests until the table is complete.
 */
export function StepTable() {
  const { stepTable } = results;
  useSlices(stepTable, !isHalted.value);
  // The user's consent to measure large machines lapses when the chain changes.
  useEffect(
    () => () => viewParameters.assign({ measuresLargeMachines: false }),
    [workspace.machines, workspace.steps],
  );

  const rowsById = new Map(chainInfo.value.tableRows.map((row) => [row.id, row]));
  const rows: StepRow[] = stepTable?.rows.filter(({ id }) => rowsById.has(id)) ?? [];
  const leftIdOf = (id: string) =>
    rowsById.get(id)?.readsInput ? null : rowsById.get(id)?.leftOperandId;
  const firstLeftId = rows.map(({ id }) => leftIdOf(id)).find(Boolean);
  const maxSurvivors = Math.max(0, ...rows.map(({ measurement }) => survivorsOf(measurement)));
  const aside = (
    <>
      {firstLeftId && (
        <span class="hint">
          An inner step is decoded with {nameOf(workspace, firstLeftId)} composed in front.
        </span>
      )}
      {rows.some(({ measurement }) => measurement === "large") && (
        <button
          type="button"
          onClick={() => viewParameters.assign({ measuresLargeMachines: true })}
        >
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
      resultName="stepTable"
      aside={aside}
    >
      <div class="scrolls" {...SCROLLABLE}>
        <table class="data" aria-label="Each step on this input">
          <thead>
            <tr>
              <th scope="col">Machine</th>
              <th scope="col">States</th>
              <th scope="col">Arcs</th>
              {firstLeftId && <th scope="col">States decoded</th>}
              <th scope="col">
                <Term name="safe-theta">Safe θ</Term>
              </th>
              <th scope="col">Survivors a frame, at that θ</th>
            </tr>
          </thead>
          <tbody>
            {rows.map(({ id, size, measurement }) => (
              <tr key={id} class={id === workspace.shown ? "shown" : ""}>
                <td>
                  <StepLink id={id} />
                </td>
                <td>{size ? formatCount(size.numStates) : "–"}</td>
                <td>{size ? formatCount(size.numArcs) : "–"}</td>
                <MeasurementCells
                  measurement={measurement}
                  maxSurvivors={maxSurvivors}
                  hasComposedColumn={Boolean(firstLeftId)}
                  leftId={leftIdOf(id)}
                />
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}
