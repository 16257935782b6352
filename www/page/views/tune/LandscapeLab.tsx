import { useEffect, useMemo } from "preact/hooks";
import { LANDSCAPE_BUDGET } from "../../../../js/generated/catalogue.js";
import type { Curve } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { isStale, results } from "../../engine/results";
import { useSlices } from "../../engine/slices";
import { viewport } from "../../engine/viewport";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { Segments } from "../../widgets/Choice";
import { DataTable } from "../../widgets/DataTable";
import { Legend } from "../../widgets/Legend";
import { counted } from "../../widgets/words";
import { edit, navigate, workspace } from "../../workspace/store";
import { isSwitchedOn } from "../../workspace/switches";
import { hundredths } from "./schedule";

const ROWS_LISTED = 40;

function rowsOf({ name, view }: Curve): string[][] {
  const changes = view.stretches.filter(
    (stretch, index) => stretch.costLost !== view.stretches[index - 1]?.costLost,
  );
  return changes
    .slice(0, ROWS_LISTED)
    .map(({ from, costLost }) => [
      name,
      short(from),
      Number.isFinite(costLost) ? short(view.bestCost + costLost) : "fails",
    ]);
}

function coverage(curves: Curve[], letter: string): string {
  const holes = curves.flatMap(({ name, view }) =>
    view.sampled
      ? [`from ${letter} = ${view.sampled.map(short).join(" to ")} for the ${name} machine`]
      : [],
  );
  const steps = counted(
    curves.reduce((sum, { view }) => sum + view.stepsFound, 0),
    "step",
  );
  if (holes.length === 0) return `All ${steps} were found, so nothing here is sampled.`;
  return `${steps} so far. Hatched parts are only sampled, and may hide more: ${holes.join(", and ")}.`;
}

function claim([original, pushed]: Curve[], letter: string): string {
  if (!original || !pushed) return "A negative cycle rules out pushing.";
  const [before, after] = [short(original.view.safe), short(pushed.view.safe)];
  if (before === after) return `Pushing leaves the safe ${letter} at ${before}.`;
  return `Pushing ${pushed.view.safe < original.view.safe ? "lowers" : "raises"} the safe ${letter} from ${before} to ${after}.`;
}

function wordsClaim(curve: Curve | undefined, letter: string): string {
  if (!curve) return "";
  const right =
    !isStale("transcript") && results.transcript?.pairs ? "the transcript's" : "the best path's";
  const from = curve.view.wordsRightFrom;
  if (from === undefined) return `The widest beam found does not give ${right} words.`;
  return `The words are ${right} from ${letter} = ${short(from)} up.`;
}

export function LandscapeLab() {
  const { knob, countArcs, machines, shown } = workspace;
  const push = isSwitchedOn(workspace, "push");
  const job = results.landscape;
  const curves = job?.curves ?? [];
  const letter = knob === "theta" ? "θ" : "κ";
  const current = workspace[knob] ?? Number.POSITIVE_INFINITY;
  const other = knob === "theta" ? workspace.kappa : workspace.theta;
  const figure = useMemo(
    () => job && { landscape: { curves, letter, current, countArcs } },
    [job, current, countArcs],
  );
  useSlices(job);
  useEffect(() => viewport.assign({ budget: LANDSCAPE_BUDGET }), [knob, machines, shown, other]);

  const end = curves[0]?.view.end ?? 1;
  const set = (value: number) => {
    const within = Math.max(0, Math.min(value, end));
    edit({
      controller: null,
      schedule: [],
      [knob]: knob === "theta" ? hundredths(within) : Math.max(1, Math.floor(within)),
    });
  };
  const spent = Math.max(0, ...curves.map(({ view }) => view.spent));
  const aside = (
    <>
      <Segments
        label="What varies"
        value={knob}
        options={{ theta: "θ", kappa: "κ" }}
        onChange={(knob) => navigate({ knob })}
      />
      <Segments
        label="Work"
        value={countArcs ? "arcs" : "survivors"}
        options={{ survivors: "survivors", arcs: "arcs followed" }}
        onChange={(work) => navigate({ countArcs: work === "arcs" })}
      />
      <span class="hint">
        Click to set {letter}
        {other !== null &&
          `; ${knob === "theta" ? "κ" : "θ"} stays at ${short(other)}, so the safe ${letter} may not be enough`}
      </span>
      <Legend
        items={{
          leader: push ? "original" : "original (in use)",
          pushed: push ? "pushed (in use)" : "pushed",
        }}
      />
    </>
  );
  return (
    <>
      <Panel
        id="landscape"
        title="The landscape"
        class="plane-panel"
        shows="landscape"
        aside={aside}
      >
        <Plot
          class="pickable"
          label={`Cost and work against ${letter}`}
          figure={figure}
          onPick={({ x }) => x !== undefined && set(x)}
          onDrag={({ x }) => x !== undefined && set(x)}
          onArrow={(right) =>
            set(Math.min(current, end) + right * (knob === "theta" ? end / 50 : 1))
          }
        >
          <DataTable
            caption="Steps of the cost"
            columns={["Machine", `From ${letter}`, "Cost"]}
            rows={curves.flatMap(rowsOf)}
          />
        </Plot>
      </Panel>
      <div class="transport">
        <p class="sentence">
          {job &&
            `${claim(curves, letter)} ${wordsClaim(curves[Number(push)], letter)} ${coverage(curves, letter)}`}
        </p>
        {job && !job.isAtRest && (
          <p class="progress">
            <progress
              aria-label="Share of the budget spent"
              value={spent}
              max={viewport.values.budget}
            />
            <button type="button" onClick={() => viewport.assign({ budget: 0 })}>
              Stop
            </button>
          </p>
        )}
        {job?.isAtRest && curves.some(({ view }) => view.sampled) && (
          <p>
            <button
              type="button"
              onClick={() => viewport.assign({ budget: spent + LANDSCAPE_BUDGET })}
            >
              Fill in more
            </button>
          </p>
        )}
      </div>
    </>
  );
}
