import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Standing } from "../../../../js/wasm/tropiscope.js";
import type { Pin } from "../../../messages/workspace";
import { short } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { useSlices } from "../../engine/slices";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { DataTable } from "../../widgets/DataTable";
import { IconButton } from "../../widgets/IconButton";
import { SCROLLABLE } from "../../widgets/keys";
import { Legend } from "../../widgets/Legend";
import { NumberField } from "../../widgets/NumberField";
import { describePin, pinOf } from "../../workspace/pruning";
import { commit, navigate, workspace } from "../../workspace/store";
import { setSwitch } from "../../workspace/switches";

type Fixed = Standing & { theta: number };

const badge = (index: number) => (index === 0 ? "★" : String.fromCharCode(64 + index));

/** A run that fails on any input has no mean loss to compare. */
const pointOf = ({ survivors, costLost, failed }: Standing): [number, number] => [
  survivors,
  failed > 0 ? Number.POSITIVE_INFINITY : costLost,
];

/** Against the cheapest fixed θ tried that is exact as often and loses no more. */
function againstFixed(run: Standing, fixed: Fixed[]): string {
  const equals = fixed.filter(
    (other) =>
      other.exact >= run.exact &&
      other.failed <= run.failed &&
      other.costLost <= run.costLost + 1e-9,
  );
  const rival = equals.toSorted((a, b) => a.survivors - b.survivors)[0];
  if (!rival) return "better than any tried";
  const change = Math.round(100 * (run.survivors / rival.survivors - 1));
  const work =
    change === 0 || Number.isNaN(change)
      ? "the same work as"
      : `${Math.abs(change)}% ${change < 0 ? "less" : "more"} work than`;
  return `${work} θ = ${short(rival.theta)}`;
}

function adopt({ push, ...pruning }: Pin): void {
  commit({ ...pruning, ...setSwitch(workspace, "push", { enabled: push }) });
}

function Trials() {
  if (workspace.inputMode !== "sampled")
    return <span class="hint">On this one input. Choose Sampled input to compare over many.</span>;
  return (
    <span class="row hint">
      Over
      <NumberField
        label="Number of inputs"
        value={workspace.trials}
        range="a whole number from 1 to 1,000"
        accepts={(n) => Number.isInteger(n) && n >= 1 && n <= 1000}
        onChange={(trials) => navigate({ trials })}
      />
      inputs, from seed {workspace.sampling.seed} on
    </span>
  );
}

export function CompareLab() {
  const job = results.standings;
  const isStopped = useSignal(false);
  useSlices(job, !isStopped.value);
  const { pins } = workspace;
  const { runs = [], fixed = [] } = job ?? {};
  const figure = useMemo(
    () =>
      job && {
        tradeoff: {
          fixed: fixed.map(pointOf),
          runs: runs.map((run, index): [string, [number, number]] => [badge(index), pointOf(run)]),
        },
      },
    [job],
  );
  const rows = [pinOf(workspace), ...pins].map((pruning, index) => {
    const run = runs.length === pins.length + 1 ? runs[index] : undefined;
    const actions = index > 0 && (
      <span class="button-row">
        <button type="button" aria-label={`Use run ${badge(index)}`} onClick={() => adopt(pruning)}>
          Use
        </button>
        <IconButton
          icon="close"
          label={`Unpin run ${badge(index)}`}
          onClick={() => commit({ pins: pins.toSpliced(index - 1, 1) })}
        />
      </span>
    );
    const name = `${badge(index)} ${index === 0 ? "Now: " : ""}${describePin(pruning)}`;
    if (!run) return [name];
    const loss = [
      Number.isFinite(run.costLost) && short(run.costLost),
      run.failed > 0 && `fails on ${run.failed}`,
    ]
      .filter(Boolean)
      .join("; ");
    return [
      name,
      `${run.exact} of ${run.inputs}`,
      loss,
      short(run.survivors),
      short(run.arcs),
      againstFixed(run, fixed),
      actions,
    ];
  });
  return (
    <div class="compare-lab">
      <Panel id="runs" title="Runs" class="column-panel" shows="standings" aside={<Trials />}>
        <div class="scrolls" {...SCROLLABLE}>
          <DataTable
            caption="Runs compared"
            columns={[
              "Run",
              "Exact",
              "Cost lost",
              "Survivors a frame",
              "Arcs a frame",
              "Against a fixed θ as good",
              "Pin",
            ]}
            rows={rows}
          />
        </div>
        {pins.length === 0 && (
          <p class="hint">Pin this run, change the beam or the controller, and pin that one too.</p>
        )}
        {job && !job.isAtRest && (
          <p class="progress">
            <progress aria-label="Inputs decoded" value={fixed[0]?.inputs ?? 0} max={job.inputs} />
            <button
              type="button"
              onClick={() => {
                isStopped.value = !isStopped.value;
              }}
            >
              {isStopped.value ? "Go on" : "Stop"}
            </button>
          </p>
        )}
      </Panel>
      <Panel
        id="tradeoff"
        title="Work against cost lost"
        class="plane-panel"
        shows="standings"
        aside={
          <Legend
            items={{
              leader: `fixed θ from 0 to ${short(fixed.at(-1)?.theta ?? 0)}, unpushed`,
              survivor: "a run: lower and further left is better",
            }}
          />
        }
      >
        <Plot label="The runs over the curve of fixed θ" figure={figure}>
          <DataTable
            caption="Fixed θ"
            columns={["θ", "Exact", "Cost lost", "Survivors a frame"]}
            rows={fixed.map(({ theta, exact, costLost, survivors }) => [
              short(theta),
              exact,
              short(costLost),
              short(survivors),
            ])}
          />
        </Plot>
      </Panel>
    </div>
  );
}
