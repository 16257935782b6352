// The weight map of a test set: its word errors at each scale and word penalty, and the recommendation of
// those two together with θ.
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { SavedSetMap } from "../../../../messages/workspace";
import { formatShort } from "../../../../wasm/tropiscope.js";
import { errorsNear, weightRangesAround } from "../../../../wasm-geometry/tropiscope.js";
import { GeometryPlot } from "../../../panels/GeometryPlot";
import { Panel } from "../../../panels/Panel";
import { ErrorMessage } from "../../../widgets/ErrorMessage";
import { pluralize } from "../../../widgets/format";
import { SCROLLABLE } from "../../../widgets/keys";
import { commit, edit, workspace } from "../../../workspace/store";
import { pointHandlers } from "./dragging";
import { useSetSearch } from "./set-search";

/** Shows how far the search has got, with a button that stops or restarts it. */
function SearchProgress({
  search: { weights, thetas },
}: Pick<ReturnType<typeof useSetSearch>, "search">) {
  const sweep = thetas.value;
  const failure = weights.failure.value ?? sweep?.failure.value;
  const isRunning = sweep ? !sweep.isStopped.value && !failure : weights.isRunning.value;
  const share = sweep
    ? sweep.finishedCount.value / (sweep.plan.value?.utterances ?? 1)
    : weights.share.value;
  const toggle = () => {
    if (!sweep) return isRunning ? weights.stop() : weights.start();
    sweep.isStopped.value = isRunning;
    sweep.failure.value = undefined;
    return isRunning ? sweep.pause() : sweep.start();
  };
  const activity = sweep ? "Trying each θ" : "Decoding into lattices";
  return (
    <>
      {isRunning && <progress aria-label={activity} {...(share && { value: share })} />}
      {isRunning && <span class="hint">{activity}</span>}
      <button type="button" onClick={toggle}>
        {isRunning ? "Stop" : "Start"}
      </button>
      {failure && <ErrorMessage>{failure}</ErrorMessage>}
    </>
  );
}

function Recommendation({ map: { tuning }, beam }: SavedSetMap) {
  const { scale, wordPenalty, reasons, otherDecoders } = tuning;
  const pruning = beam?.theta != null && { theta: beam.theta, kappa: beam.kappa };
  const settings = { scale, wordPenalty, ...pruning };
  const isInUse = Object.entries(settings).every(
    ([name, value]) => Reflect.get(workspace, name) === value,
  );
  return (
    <div class="scrolls" {...SCROLLABLE}>
      <p class="row">
        <b class="recommended" data-testid="recommended">
          scale {formatShort(scale)}, penalty {formatShort(wordPenalty)}
          {pruning && `, θ = ${formatShort(pruning.theta)}`}
          {pruning && pruning.kappa !== null && `, κ = ${pruning.kappa}`}
        </b>
        <button
          type="button"
          class="primary"
          disabled={isInUse}
          onClick={() =>
            commit({
              ...settings,
              ...(pruning && { controller: null, schedule: [] }),
              mapRanges: null,
            })
          }
        >
          Use it
        </button>
      </p>
      {reasons.map((reason) => (
        <p key={reason}>{reason}</p>
      ))}
      {beam && (
        <p>
          {pruning
            ? `As for θ: ${beam.rule}`
            : "No θ can be recommended. The lab “A test set” says why."}
        </p>
      )}
      <h3>The same setting for other decoders</h3>
      {otherDecoders.map((line) => (
        <p key={line}>
          <code>{line}</code>
        </p>
      ))}
    </div>
  );
}

function SetMapPlot({ map }: Pick<SavedSetMap, "map">) {
  const { scale, wordPenalty } = workspace;
  const figure = useMemo(
    () => ({ setMap: { map, point: { scale, wordPenalty } } }),
    [map, scale, wordPenalty],
  );
  const { point } = figure.setMap;
  const errors = errorsNear(map.grid, point);
  const ranges = weightRangesAround(map.grid.centre);
  return (
    <>
      <GeometryPlot
        label="The set's errors at each scale and word penalty"
        figure={figure}
        // The plot's x is the logarithm of the scale.
        {...pointHandlers(point, ranges, (to) => edit(to), Math.exp)}
      />
      <p class="hint" data-testid="set-map">
        {errors === undefined
          ? "Your setting lies outside the map."
          : `At your setting, the map has ${pluralize(errors, "error")}.`}{" "}
        A stronger blue means fewer errors. Real decodes agreed with the map inside the dashed line,
        and the rest is faded.
      </p>
    </>
  );
}

function SearchedSet({ scopeSwitch }: { scopeSwitch: ComponentChildren }) {
  const { results, search } = useSetSearch();
  return (
    <div class="weights-lab of-set">
      <div class="toolbar">
        {scopeSwitch}
        {!results?.beam && <SearchProgress search={search} />}
      </div>
      <Panel
        id="set-map"
        title="Errors over the plane"
        class="map-panel"
        aside={results && <span class="hint">Drag the point.</span>}
      >
        {results ? <SetMapPlot map={results.map} /> : <p class="empty">There is no map yet.</p>}
      </Panel>
      <Panel id="recommendation" title="Recommended" class="lattice-panel">
        {results ? <Recommendation {...results} /> : <p class="hint">None yet.</p>}
      </Panel>
    </div>
  );
}

export function SetMapLab({ scopeSwitch }: { scopeSwitch: ComponentChildren }) {
  if (workspace.inputMode === "scores" && workspace.transcripts)
    return <SearchedSet scopeSwitch={scopeSwitch} />;
  return (
    <div class="stack">
      <div class="toolbar">{scopeSwitch}</div>
      <p class="panel empty">
        This map needs scores with their transcripts. Open them with Open files…, or choose the
        example “The best scale and penalty for five recordings”.
      </p>
    </div>
  );
}
