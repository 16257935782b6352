import { useMemo } from "preact/hooks";
import { results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { Check } from "../../widgets/Choice";
import { Divider } from "../../widgets/Divider";
import { NumberField } from "../../widgets/NumberField";
import { grouped } from "../../widgets/words";
import { THETA_RANGE } from "../../workspace/pruning";
import { navigate, workspace } from "../../workspace/store";
import { FrameTransport } from "../decode/FrameTransport";
import { SidesTable } from "../decode/PolytopePanel";
import { TrellisPanel } from "../decode/TrellisPanel";
import { DeathPanel } from "./DeathPanel";
import { SchedulePanel } from "./SchedulePanel";
import { hundredths, setThetaAt } from "./schedule";

const KEY_STEP = 0.1;

function ThresholdPanel() {
  const view = results.frame;
  const reach = results.schedule?.ceiling ?? 1;
  const figure = useMemo(
    () => view && { bars: { view, chosen: [], reach: view.frame > 0 ? reach : undefined } },
    [view, reach],
  );
  const own = workspace.schedule.find(([frame]) => frame === view?.frame)?.[1];
  const theta = own ?? view?.theta ?? 0;
  const set = (theta: number | null) => view && setThetaAt(view.frame, theta);
  const aside = view?.frame ? (
    <span class="row">
      <span class="hint">Drag η, or type θₜ</span>
      <NumberField
        key={view.frame}
        label="θ in this frame"
        value={own ?? hundredths(theta)}
        onChange={set}
        {...THETA_RANGE}
      />
      <button type="button" disabled={own === undefined} onClick={() => set(null)}>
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
      shows="frame"
      aside={aside}
    >
      <Plot
        class="draggable"
        label="A bar from each state's cost to η; drag η or use the arrow keys"
        figure={figure}
        onDrag={({ x }) =>
          x !== undefined && view && set(hundredths(Math.min(x - view.best, reach)))
        }
        onArrow={(right, up) =>
          set(hundredths((Number.isFinite(theta) ? theta : reach) + (right + up) * KEY_STEP))
        }
      >
        {view && <SidesTable view={view} />}
      </Plot>
    </Panel>
  );
}

function HindsightControls() {
  const { delta } = workspace;
  const { tally } = results;
  return (
    <span class="row hindsight">
      <Check checked={delta !== null} onChange={(isOn) => navigate({ delta: isOn ? 1 : null })}>
        Hindsight{delta !== null && ", δ ="}
      </Check>
      {delta !== null && (
        <NumberField
          label="δ"
          value={delta}
          onChange={(delta) => navigate({ delta })}
          {...THETA_RANGE}
        />
      )}
      {delta !== null && tally && (
        <span class="hint" data-testid="tally">
          {grouped(tally.inVain)} kept in vain (no ring), {grouped(tally.missed)} missed (ring only)
        </span>
      )}
    </span>
  );
}

export function FramesLab() {
  return (
    <>
      <div class="frames-lab">
        <DeathPanel />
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
        {results.schedule?.sentence && <span class="reason">{results.schedule.sentence}</span>}
      </FrameTransport>
    </>
  );
}
