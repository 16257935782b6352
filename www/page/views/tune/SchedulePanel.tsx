import { useMemo } from "preact/hooks";
import type { ControllerKind } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { Select } from "../../widgets/Choice";
import { DataTable } from "../../widgets/DataTable";
import { Legend } from "../../widgets/Legend";
import { CONTROLLER_WORDS, controllerOf } from "../../workspace/pruning";
import { commit, edit, workspace } from "../../workspace/store";
import { cursor, timeGestures } from "../decode/cursor";
import { ControllerSettings } from "./ControllerSettings";
import { hundredths, setThetaAt } from "./schedule";

const SOURCES = {
  fixed: "the slider",
  ...Object.fromEntries(Object.entries(CONTROLLER_WORDS).map(([kind, { name }]) => [kind, name])),
} as Record<"fixed" | ControllerKind, string>;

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
        options={SOURCES}
        onChange={(kind) => commit({ controller: kind === "fixed" ? null : controllerOf(kind) })}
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
      shows="schedule"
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
        {...timeGestures}
        onDrag={({ x = 0, y = 0 }) =>
          view &&
          setThetaAt(
            Math.min(Math.round(x), view.window.lastFrame),
            hundredths(Math.min(y, view.ceiling)),
          )
        }
      >
        <DataTable
          caption="The schedule"
          columns={["Frame", "θ", "Needed"]}
          rows={
            view?.settings.map(({ theta, needed }, index) => [
              view.firstFrame + index,
              short(theta),
              short(needed),
            ]) ?? []
          }
        />
      </Plot>
    </Panel>
  );
}
