// The Trellis panel: the decode unrolled in time, with a column for each frame and a row for each
// state (or, in a large machine, for each rank by cost). The engine, which decodes in a worker,
// sends only the frames that fit, which are the trellis's `window`. A long decode also gets an
// overview strip, and speech gets its words above the trellis.
import { useComputed } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { TrellisView } from "../../../../js/wasm/tropiscope.js";
import { isStale, results } from "../../engine/results";
import { viewParameters } from "../../engine/view-parameters.js";
import { recordingFileName } from "../../examples/speech";
import { Panel } from "../../panels/Panel";
import { Plot, type PlotPoint } from "../../panels/Plot";
import { isSoundOn } from "../../panels/playback";
import { useStableHeight } from "../../panels/stable-height.js";
import { UtterancePicker } from "../../panels/UtterancePicker";
import { showsProbabilities } from "../../panels/weight-units";
import { Checkbox } from "../../widgets/Choice";
import { DataTable } from "../../widgets/DataTable";
import { Legend } from "../../widgets/Legend";
import { lazyComponent } from "../../widgets/lazy.js";
import type { Size } from "../../widgets/size";
import { workspace } from "../../workspace/store";
import { cursor, goToFrame, timeAxisHandlers } from "./cursor";

/** The smallest width of a frame's column, in pixels. */
const MIN_FRAME_WIDTH = 24;
/** The smallest width for speech. It brings about a second into view, so that whole words fit. */
const MIN_SPEECH_FRAME_WIDTH = 8.5;
/** The smallest height of a state's row, in pixels. */
const MIN_ROW_HEIGHT = 6.5;

const WordStrip = lazyComponent(async () => (await import("./WordStrip")).WordStrip);

/**
 * Returns whether the output is words. Scores from a file are assumed to be speech, unless the
 * model is an HMM, which outputs a state in every frame.
 */
function hasWords(): boolean {
  const areScoresFromFile = workspace.scores.name !== "";
  return workspace.inputMode === "scores" && areScoresFromFile && !results.model?.isHmm;
}

/** Returns whether the input has a recording, or has words and a transcript. */
const isSpeech = () =>
  Boolean(recordingFileName(workspace) || (hasWords() && workspace.transcripts));

/** Tells the engine how many frames and rows fit in the plot, less the margins for its axes. */
function fitViewport({ width, height }: Size): void {
  const minFrameWidth = isSpeech() ? MIN_SPEECH_FRAME_WIDTH : MIN_FRAME_WIDTH;
  viewParameters.assign({
    trellisFrames: Math.max(4, Math.floor((width - 92) / minFrameWidth)),
    trellisRows: Math.max(4, Math.floor((height - 22) / MIN_ROW_HEIGHT)),
  });
}

/** Shows the best paths' states around the current frame as a table, for screen readers. */
function TrellisTable({ view }: { view: TrellisView }) {
  // A path is a list of [frame, row] points.
  const stateAt = (path: [number, number][], frame: number) => {
    const [, row] = path.findLast(([pointFrame]) => pointFrame === frame) ?? [];
    if (row === undefined) return "none";
    // If there are too many states for a row each, the rows are ranks by cost and have no names.
    const [, name] = view.states[row] ?? [];
    return name ?? `rank ${row + 1}`;
  };
  const nearbyColumns = view.columns.filter(
    ({ frame }) => Math.abs(frame - view.window.current) <= 1,
  );
  const rows = nearbyColumns.map(({ frame }) => [
    frame,
    stateAt(view.bestSoFar, frame),
    stateAt(view.finalPath, frame),
  ]);
  return (
    <DataTable
      caption="The paths around this frame"
      columns={["Frame", "Best so far", "Final path"]}
      rows={rows}
    />
  );
}

/**
 * Shows the number of survivors over the whole decode, if the trellis cannot show all its frames.
 */
function Overview() {
  const view = results.overview;
  const window = results.trellis?.window;
  const figure = useMemo(() => view && window && { overview: { view, window } }, [view, window]);
  if (!window || window.span > window.lastFrame) return null;
  const goToPoint = ({ x }: PlotPoint) => x !== undefined && goToFrame(x);
  return (
    <Plot
      class="overview"
      label="Survivors over the whole run; click to go there"
      figure={figure}
      onPick={goToPoint}
      onDrag={goToPoint}
    />
  );
}

/** Returns whether the states are shaded by their posteriors. The Tune view's trellis never is. */
const showsPosteriors = () =>
  workspace.allPaths && workspace.view === "decode" && !isStale("posteriorMarks");

function TrellisPlot() {
  const view = results.trellis;
  const probabilities = showsProbabilities.value;
  const marks = showsPosteriors() ? results.posteriorMarks : undefined;
  const figure = useMemo(
    () => view && { trellis: { view, cursor: cursor.value, probabilities, marks } },
    [view, cursor.value, probabilities, marks],
  );
  return (
    <Plot label="The trellis" figure={figure} onResize={fitViewport} {...timeAxisHandlers}>
      {view && <TrellisTable view={view} />}
    </Plot>
  );
}

/** Shows a legend of the marks that the trellis currently has. */
function TrellisLegend() {
  const box = useStableHeight<HTMLDivElement>();
  const has = (test: (view: TrellisView) => boolean) => () =>
    results.trellis !== undefined && test(results.trellis);
  const showsEpsilonArcs = useComputed(has((view) => view.hasEpsilonArcs)).value;
  const hasPrunedBestPath = useComputed(
    has((view) => view.pruningPoint !== undefined || view.lostPath.length > 0),
  ).value;
  const hasTranscriptPath = useComputed(has((view) => view.transcriptPath.length > 0)).value;
  const hasNearBestPaths = useComputed(has((view) => view.nearBest.length > 0)).value;
  // The keys name the legend's sample marks (see `Swatch`). θ is the beam and κ is max-active. The
  // lost path is the best path of an unpruned decode, and a near-best path costs at most δ more
  // than the best.
  const items = {
    survivor: "survivor",
    theta: "pruned by θ",
    kappa: workspace.kappa !== null && "pruned by κ",
    pointer: !hasPrunedBestPath && "came from",
    bow: showsEpsilonArcs && "by an ε arc",
    leader: "best so far",
    path: "final path",
    lost: hasPrunedBestPath && "lost best path",
    said: hasTranscriptPath && "the transcript's path",
    posterior: showsPosteriors() && "posterior",
    pushed:
      showsPosteriors() &&
      Boolean(results.posteriorMarks?.alternative.length) &&
      "the chosen alternative",
    near: hasNearBestPaths && "within δ",
  };
  return (
    <div ref={box}>
      <Legend items={items} />
    </div>
  );
}

/**
 * Shows the panel, with any `children` beside its title. Only its inner components read the current
 * frame, so the rest is not rendered again during playback.
 */
export function TrellisPanel({ children }: { children?: ComponentChildren }) {
  const recording = recordingFileName(workspace);
  return (
    <Panel
      id="trellis"
      title="Trellis"
      class="trellis-panel"
      resultName="trellis"
      aside={
        <>
          {children}
          {recording && <UtterancePicker label="Recording" />}
          {recording && (
            <Checkbox
              checked={isSoundOn.value}
              onChange={(isOn) => {
                isSoundOn.value = isOn;
              }}
            >
              Sound
            </Checkbox>
          )}
        </>
      }
    >
      {hasWords() && <WordStrip audioFile={recording} />}
      {/* A new key mounts the plot again, so that it reports how many frames now fit. */}
      <TrellisPlot key={String(isSpeech())} />
      <Overview />
      <TrellisLegend />
    </Panel>
  );
}
