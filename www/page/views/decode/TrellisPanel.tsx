import { useComputed } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { TrellisView } from "../../../../js/wasm/tropiscope.js";
import { results } from "../../engine/results";
import { viewport } from "../../engine/viewport";
import { recordingOf } from "../../examples/speech";
import { Panel } from "../../panels/Panel";
import { type Place, Plot } from "../../panels/Plot";
import { isSoundOn } from "../../panels/playback";
import { useSteadyHeight } from "../../panels/steady";
import { UtterancePicker } from "../../panels/UtterancePicker";
import { showsProbabilities } from "../../panels/weight-units";
import { Check } from "../../widgets/Choice";
import { DataTable } from "../../widgets/DataTable";
import { Legend } from "../../widgets/Legend";
import { later } from "../../widgets/later";
import type { Size } from "../../widgets/size";
import { workspace } from "../../workspace/store";
import { cursor, goToFrame, timeGestures } from "./cursor";

const NARROWEST_FRAME = 24;
/** With a recording or a transcript, about a second is in view, so that whole words are. */
const NARROWEST_SPOKEN_FRAME = 8.5;
const THINNEST_ROW = 6.5;

const WordStrip = later(async () => (await import("./WordStrip")).WordStrip);

/** Scores from a file are taken for speech. An HMM writes a state in every frame, and no words. */
function hasWords(): boolean {
  return workspace.inputMode === "scores" && workspace.scores.name !== "" && !results.model?.isHmm;
}

const isSpeech = () => Boolean(recordingOf(workspace) || (hasWords() && workspace.transcripts));

function fitViewport({ width, height }: Size): void {
  const narrowest = isSpeech() ? NARROWEST_SPOKEN_FRAME : NARROWEST_FRAME;
  viewport.assign({
    span: Math.max(4, Math.floor((width - 92) / narrowest)),
    rows: Math.max(4, Math.floor((height - 22) / THINNEST_ROW)),
  });
}

function TrellisTable({ view }: { view: TrellisView }) {
  const at = (path: [number, number][], frame: number) => {
    const row = path.findLast((spot) => spot[0] === frame)?.[1];
    return row === undefined ? "none" : (view.states[row]?.[1] ?? `rank ${row + 1}`);
  };
  const near = view.columns.filter(({ frame }) => Math.abs(frame - view.window.current) <= 1);
  const rows = near.map(({ frame }) => [
    frame,
    at(view.bestSoFar, frame),
    at(view.finalPath, frame),
  ]);
  return (
    <DataTable
      caption="The paths around this frame"
      columns={["Frame", "Best so far", "Final path"]}
      rows={rows}
    />
  );
}

function Overview() {
  const [view, window] = [results.overview, results.trellis?.window];
  const figure = useMemo(() => view && window && { overview: { view, window } }, [view, window]);
  if (!window || window.span > window.lastFrame) return null;
  const go = ({ x }: Place) => x !== undefined && goToFrame(x);
  return (
    <Plot
      class="overview"
      label="Survivors over the whole run; click to go there"
      figure={figure}
      onPick={go}
      onDrag={go}
    />
  );
}

function TrellisPlot() {
  const [view, probabilities] = [results.trellis, showsProbabilities.value];
  const figure = useMemo(
    () => view && { trellis: { view, cursor: cursor.value, probabilities } },
    [view, cursor.value, probabilities],
  );
  return (
    <Plot label="The trellis" figure={figure} onResize={fitViewport} {...timeGestures}>
      {view && <TrellisTable view={view} />}
    </Plot>
  );
}

function TrellisLegend() {
  const box = useSteadyHeight<HTMLDivElement>();
  const has = (test: (view: TrellisView) => boolean) => () =>
    results.trellis !== undefined && test(results.trellis);
  const hasBows = useComputed(has((view) => view.hasEpsilonArcs)).value;
  const hasLost = useComputed(
    has((view) => view.death !== undefined || view.lostPath.length > 0),
  ).value;
  const hasSaid = useComputed(has((view) => view.saidPath.length > 0)).value;
  const hasNear = useComputed(has((view) => view.near.length > 0)).value;
  const items = {
    survivor: "survivor",
    theta: "pruned by θ",
    kappa: workspace.kappa !== null && "pruned by κ",
    pointer: !hasLost && "came from",
    bow: hasBows && "by an ε arc",
    leader: "best so far",
    path: "final path",
    lost: hasLost && "lost best path",
    said: hasSaid && "the transcript's path",
    near: hasNear && "within δ",
  };
  return (
    <div ref={box}>
      <Legend items={items} />
    </div>
  );
}

/** Only its parts follow the frame, so that the rest is not rendered sixty times a second. */
export function TrellisPanel({ children }: { children?: ComponentChildren }) {
  const recording = recordingOf(workspace);
  return (
    <Panel
      id="trellis"
      title="Trellis"
      class="trellis-panel"
      shows="trellis"
      aside={
        <>
          {children}
          {recording && <UtterancePicker label="Recording" />}
          {recording && (
            <Check
              checked={isSoundOn.value}
              onChange={(isOn) => {
                isSoundOn.value = isOn;
              }}
            >
              Sound
            </Check>
          )}
        </>
      }
    >
      {hasWords() && <WordStrip sound={recording} />}
      <TrellisPlot key={String(isSpeech())} />
      <Overview />
      <TrellisLegend />
    </Panel>
  );
}
