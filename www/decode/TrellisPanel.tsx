import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { short, type TrellisView } from "../../js/wasm/tropiscope.js";
import { results, viewport } from "../engine/client";
import { workspace } from "../state/store";
import { DataTable } from "../ui/DataTable";
import { Legend } from "../ui/Legend";
import { Panel } from "../ui/Panel";
import { Plot } from "../ui/Plot";
import type { Size } from "../ui/size";
import { cursor, timeGestures } from "./cursor";

const NARROWEST_FRAME = 24;
const THINNEST_ROW = 7;

function fitViewport({ width, height }: Size): void {
  viewport.assign({
    span: Math.max(4, Math.floor((width - 110) / NARROWEST_FRAME)),
    rows: Math.max(4, Math.floor((height - 22) / THINNEST_ROW)),
  });
}

function TrellisTable({ view }: { view: TrellisView }) {
  const near = view.columns.filter(({ frame }) => Math.abs(frame - view.window.current) <= 1);
  const name = (state: number) => view.states.find(([id]) => id === state)?.[1] ?? state;
  const rows = near.map(({ frame, nodes }) => [
    frame,
    ...[true, false].map((alive) =>
      nodes
        .filter(({ fate }) => (fate === "survives") === alive)
        .map(({ state, cost }) => `${name(state)} at ${short(cost)}`)
        .join("; "),
    ),
  ]);
  return (
    <DataTable
      caption="The trellis around this frame"
      columns={["Frame", "Survivors", "Pruned"]}
      rows={rows}
    />
  );
}

export function TrellisPanel({ children }: { children?: ComponentChildren }) {
  const view = results.trellis;
  const figure = useMemo(
    () => view && { trellis: { view, cursor: cursor.value } },
    [view, cursor.value],
  );
  const legend = {
    survivor: "survivor",
    theta: "pruned by θ",
    kappa: workspace.kappa !== null && "pruned by κ",
    pointer: "back-pointer",
    leader: "best so far",
    path: "final path",
    lost: view?.death !== undefined && "lost best path",
    near: Boolean(view?.near.length) && "within δ",
  };
  return (
    <Panel
      title="Trellis"
      class="trellis-panel"
      shows="trellis"
      aside={
        <>
          {children}
          <Legend items={legend} />
        </>
      }
    >
      <Plot label="The trellis" figure={figure} onResize={fitViewport} {...timeGestures}>
        {view && <TrellisTable view={view} />}
      </Plot>
    </Panel>
  );
}
