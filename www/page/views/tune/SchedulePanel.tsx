// The Tune tab's plot of the beam θ in each frame, against the beam that the best path needs there.
// That is the best path's gap: its cost so far minus the frame's least cost. θ comes from the
// sidebar's slider or from a controller, which is a rule that adapts θ in each frame. The schedule
// is a list of frames in which the user has overridden that θ.

import { useMemo } from "preact/hooks";
import type { ControllerKind } from "../../../../js/wasm/tropiscope.js";
import { formatShort } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { Select } from "../../widgets/Choice";
import { DataTable } from "../../widgets/DataTable";
import { Legend } from "../../widgets/Legend";
import { CONTROLLER_TEXTS, suggestedController } from "../../workspace/pruning";
import { commit, edit, workspace } from "../../workspace/store";
import { cursor, timeAxisHandlers } from "../decode/cursor";
import { ControllerSettings } from "./ControllerSettings";
import { roundToHundredths, setThetaAt } from "./schedule";

/** The menu of what can set θ: the slider, or one of the controllers. */
const THETA_SOURCES = {
  fixed: "the slider",
  ...Object.fromEntries(Object.entries(CONTROLLER_TEXTS).map(([kind, { name }]) => [kind, name])),
} as Record<"fixed" | ControllerKind, string>;

/** Shows the plot, on which a drag edits the schedule, and the controller's settings. */
export function SchedulePanel() {
  const view = results.schedule;
  const figure = useMemo(
    () => view && { schedule: { view, cursor: cursor.value } },
    [view, cursor.value],
  );
  const aside = (
    <>
      <Select
        label="from"
        value={workspace.controller?.kind ?? "fixed"}
        options={THETA_SOURCES}
        onChange={(kind) =>
          commit({ controller: kind === "fixed" ? null : suggestedController(kind) })
        }
      />
      <button
        type="button"
        disabled={workspace.schedule.length === 0}
        onClick={() => commit({ schedule: [] })}
      >
        Reset the schedule
      </button>
      <Legend
        items={{ "theta-trace": "θ: drag to redraw it", lost: "the gap that the best path needs" }}
      />
    </>
  );
  return (
    <Panel
      id="schedule"
      title="θ over time"
      class="column-panel schedule-panel"
      resultName="schedule"
      aside={aside}
    >
      {workspace.controller && (
        <ControllerSettings
          controller={workspace.controller}
          onChange={(controller) => edit({ controller })}
        />
      )}
      <Plot
        class="draggable"
        label="The schedule θ(t)"
        figure={figure}
        {...timeAxisHandlers}
        onDrag={({ x = 0, y = 0 }) =>
          view &&
          setThetaAt(
            Math.min(Math.round(x), view.window.lastFrame),
            roundToHundredths(Math.min(y, view.axisMax)),
          )
        }
      >
        <DataTable
          caption="The schedule"
          columns={["Frame", "θ", "Needed"]}
          rows={
            view?.thetas.map(({ theta, bestPathGap }, index) => [
              view.firstFrame + index,
              formatShort(theta),
              formatShort(bestPathGap),
            ]) ?? []
          }
        />
      </Plot>
    </Panel>
  );
}
