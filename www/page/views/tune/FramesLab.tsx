// The Tune tab's "Frame by frame" lab (a lab is one of the tab's sub-views). It shows where the
// best path was pruned, and lets the user set the beam θ of single frames. η is a frame's pruning
// threshold, its least cost plus θ. The frame's polytope is the box whose sides are the distances
// from each survivor's cost to η.

import { useMemo } from "preact/hooks";
import { results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { Checkbox } from "../../widgets/Choice";
import { Divider } from "../../widgets/Divider";
import { formatCount } from "../../widgets/format";
import { NumberField } from "../../widgets/NumberField";
import { THETA_RANGE } from "../../workspace/pruning";
import { navigate, workspace } from "../../workspace/store";
import { FrameTransport } from "../decode/FrameTransport";
import { ReachedStatesTable } from "../decode/PolytopePanel";
import { TrellisPanel } from "../decode/TrellisPanel";
import { BestPathPanel } from "./BestPathPanel";
import { SchedulePanel } from "./SchedulePanel";
import { roundToHundredths, setThetaAt } from "./schedule";

/** How much one press of an arrow key changes θ. */
const KEY_STEP = 0.1;

/** Shows a bar from each state's cost to η. Dragging η sets θ for the current frame alone. */
function ThresholdPanel() {
  const view = results.frame;
  // η can be dragged as far as the top of the θ axis in the schedule's plot.
  const maxTheta = results.schedule?.axisMax ?? 1;
  const figure = useMemo(
    () =>
      view && {
        bars: { view, selectedStates: [], axisSpan: view.frame > 0 ? maxTheta : undefined },
      },
    [view, maxTheta],
  );
  // The schedule lists the frames in which the user has overridden θ.
  const [, scheduledTheta] = workspace.schedule.find(([frame]) => frame === view?.frame) ?? [];
  const theta = scheduledTheta ?? view?.theta ?? 0;
  const setTheta = (theta: number | null) => view && setThetaAt(view.frame, theta);
  /** Moves η to a cost. θ is that cost's distance from `view.best`, the frame's least cost. */
  const moveThreshold = (cost: number) =>
    view && setTheta(roundToHundredths(Math.min(cost - view.best, maxTheta)));
  const aside = view?.frame ? (
    <span class="row">
      <span class="hint">Drag η, or type θₜ</span>
      <NumberField
        key={view.frame}
        label="θ in this frame"
        value={scheduledTheta ?? roundToHundredths(theta)}
        onChange={setTheta}
        {...THETA_RANGE}
      />
      <button type="button" disabled={scheduledTheta === undefined} onClick={() => setTheta(null)}>
        Reset
      </button>
    </span>
  ) : (
    <span class="hint">Frame 0 is never pruned.</span>
  );
  return (
    <Panel
      id="polytope"
      title="This frame's polytope"
      class="polytope-panel"
      resultName="frame"
      aside={aside}
    >
      <Plot
        class="draggable"
        label="A bar from each state's cost to η; drag η or use the arrow keys"
        figure={figure}
        onDrag={({ x }) => x !== undefined && moveThreshold(x)}
        onArrow={(right, up) =>
          setTheta(
            roundToHundredths(
              (Number.isFinite(theta) ? theta : maxTheta) + (right + up) * KEY_STEP,
            ),
          )
        }
      >
        {view && <ReachedStatesTable view={view} />}
      </Plot>
    </Panel>
  );
}

/**
 * Shows the controls for the trellis's hindsight overlay, which rings the states that lie on a
 * complete path whose cost is within δ of the best. It counts the survivors on no such path
 * (`wasted`), and the ringed states that did not survive (`missed`).
 */
function HindsightControls() {
  const { delta } = workspace;
  const { hindsightTally } = results;
  return (
    <span class="row hindsight">
      <Checkbox checked={delta !== null} onChange={(isOn) => navigate({ delta: isOn ? 1 : null })}>
        Hindsight{delta !== null && ", δ ="}
      </Checkbox>
      {delta !== null && (
        <NumberField
          label="δ"
          value={delta}
          onChange={(delta) => navigate({ delta })}
          {...THETA_RANGE}
        />
      )}
      {delta !== null && hindsightTally && (
        <span class="hint" data-testid="tally">
          {formatCount(hindsightTally.wasted)} kept in vain (no ring),{" "}
          {formatCount(hindsightTally.missed)} missed (ring only)
        </span>
      )}
    </span>
  );
}

/** Shows the diagnosis, the current frame's threshold, the trellis, and θ over time. */
export function FramesLab() {
  return (
    <>
      <div class="frames-lab">
        <BestPathPanel />
        <ThresholdPanel />
        <TrellisPanel>
          <HindsightControls />
        </TrellisPanel>
        <SchedulePanel />
        <Divider kind="column" tracks={[1, 2]} span="1 / 2" />
        <Divider kind="row" tracks={[1, 2]} />
        <Divider kind="row" tracks={[2, 3]} />
      </div>
      <FrameTransport>
        {results.schedule?.explanation && (
          <span class="reason">{results.schedule.explanation}</span>
        )}
      </FrameTransport>
    </>
  );
}
