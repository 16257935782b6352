// A panel with one machine's graph, for views that show several machines side by side, such as the
// operands and the result of a composition.
import type { GraphView } from "../../../js/wasm/tropiscope.js";
import type { Results } from "../../messages/results";
import { Panel } from "../panels/Panel";
import { pluralize } from "../widgets/format.js";
import type { PanelId } from "../workspace/panel-ids";
import { Graph, type Highlights } from "./Graph";
import { useLayout } from "./layout";
import { useCamera } from "./PanZoom";

/** Shows a machine's numbers of states and arcs. */
export function MachineSize({ graph }: { graph: GraphView | undefined }) {
  if (!graph) return null;
  return (
    <span class="hint">
      {pluralize(graph.numStates, "state")} · {pluralize(graph.numArcs, "arc")}
    </span>
  );
}

interface Props {
  id: PanelId;
  title: string;
  /**
   * The machine's role in the view, which does not depend on its name. It is the accessible name.
   */
  label: string;
  /**
   * The name of the result, computed in the engine's worker, that the graph comes from. The panel
   * is dimmed while that result is out of date.
   */
  resultName: keyof Results;
  graph: GraphView | undefined;
  highlights: Highlights;
  /** Whether to reserve space under every state's name for a note that `highlights` adds later. */
  hasNotes?: boolean;
  /** Whether to omit the numbers of states and arcs. */
  hidesSize?: boolean;
  /** Whether the user may choose which part of a large machine is drawn. */
  isExplorable?: boolean;
  /** Gets the state under the pointer, or `undefined` when the pointer leaves. */
  onPoint?(state: number | undefined): void;
}

/**
 * Shows one machine. Its state ids are unrelated to those of the machines beside it, so it takes
 * no part in the highlight that other panels share.
 */
export function GraphPanel(props: Props) {
  const { id, title, label, resultName, graph, hasNotes, hidesSize, onPoint } = props;
  const laidOut = useLayout(graph ? [graph] : [], { hasNotes });
  // While a new graph is being laid out, the previous one is drawn, and the highlights do not fit
  // it.
  const highlights = laidOut?.graphs[0] === graph ? props.highlights : undefined;
  return (
    <Panel
      id={id}
      title={title}
      label={label}
      resultName={resultName}
      class="graph-panel"
      aside={!hidesSize && <MachineSize graph={graph} />}
    >
      <Graph
        label={`${label}: ${title}`}
        laidOut={laidOut}
        camera={useCamera()}
        highlights={highlights}
        isPartFixed={!props.isExplorable}
        // Any handler, even an empty one, keeps the graph out of the shared highlight.
        onPoint={onPoint ?? (() => {})}
      />
    </Panel>
  );
}
