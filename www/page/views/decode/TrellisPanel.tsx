import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { TrellisView } from "../../../../js/wasm/tropiscope.js";
import { results } from "../../engine/results";
import { viewport } from "../../engine/viewport";
import { recordingOf } from "../../examples/speech";
import { Panel } from "../../panels/Panel";
import { type Place, Plot } from "../../panels/Plot";
import { isSoundOn } from "../../panels/playback";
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

function Overview({ window }: Pick<TrellisView, "window">) {
  const view = results.overview;
  const figure = useMemo(() => view && { overview: { view, window } }, [view, window]);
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

export function TrellisPanel({ children }: { children?: ComponentChildren }) {
  const [view, probabilities] = [results.trellis, showsProbabilities.value];
  const figure = useMemo(
    () => view && { trellis: { view, cursor: cursor.value, probabilities } },
    [view, cursor.value, probabilities],
  );
  const recording = recordingOf(workspace);
  const legend = {
    survivor: "survivor",
    theta: "pruned by θ",
    kappa: workspace.kappa !== null && "pruned by κ",
    pointer: view?.death === undefined && "came from",
    bow: view?.hasEpsilonArcs && "by an ε arc",
    leader: "best so far",
    path: "final path",
    lost: view?.death !== undefined && "lost best path",
    said: Boolean(view?.saidPath.length) && "the transcript's path",
    near: Boolean(view?.near.length) && "within δ",
  };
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
      <Plot
        key={String(isSpeech())}
        label="The trellis"
        figure={figure}
        onResize={fitViewport}
        {...timeGestures}
      >
        {view && <TrellisTable view={view} />}
      </Plot>
      {view && view.window.span <= view.window.lastFrame && <Overview window={view.window} />}
      <Legend items={legend} />
    </Panel>
  );
}
