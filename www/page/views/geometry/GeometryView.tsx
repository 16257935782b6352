// The Geometry tab, which shows tropical geometry one topic at a time. It has the page's whole
// width. Its last topics tie the geometry to the machine and to its decode.

import type { ComponentType } from "preact";
import type { GeometryTopic } from "../../../messages/workspace";
import { BeamControls } from "../../panels/BeamControls";
import { SegmentedControl } from "../../widgets/Choice";
import { showTopic, workspace } from "../../workspace/store";
import { MatrixChoice, WithMatrix } from "../algebra/MatrixSource";
import { AmoebaTopic } from "./AmoebaTopic";
import { BoxTopic } from "./BoxTopic";
import { HalfspaceTopic } from "./HalfspaceTopic";
import { HullTopic } from "./HullTopic";
import { hasSidebar } from "./has-sidebar";
import { IntersectionTopic } from "./IntersectionTopic";
import { PlaneTopic } from "./PlaneTopic";
import { PolynomialTopic } from "./PolynomialTopic";
import { PolytropeTopic } from "./PolytropeTopic";

const TITLES: Record<GeometryTopic, string> = {
  polynomial: "Roots and curves",
  intersection: "Two curves",
  amoeba: "Amoeba",
  hull: "Convex hull",
  halfspaces: "Lines and halfspaces",
  polytrope: "Polytrope",
  box: "Pruning box",
  plane: "Three-state plane",
};

const COMPONENTS: Record<GeometryTopic, ComponentType> = {
  polynomial: PolynomialTopic,
  intersection: IntersectionTopic,
  amoeba: AmoebaTopic,
  hull: HullTopic,
  halfspaces: HalfspaceTopic,
  polytrope: PolytropeTopic,
  box: BoxTopic,
  plane: () => (
    <WithMatrix>
      <PlaneTopic />
    </WithMatrix>
  ),
};

/** Shows the topic picker and the selected topic. A topic that follows a decode also gets θ and κ. */
export function GeometryView() {
  const topic = workspace.topic as GeometryTopic;
  const Topic = COMPONENTS[topic];
  const followsDecode = topic === "box" || topic === "plane";
  return (
    <div class="stack">
      <div class="toolbar spread">
        <SegmentedControl label="Topic" value={topic} options={TITLES} onChange={showTopic} />
        {topic === "plane" && <MatrixChoice />}
      </div>
      {followsDecode && !hasSidebar.value && (
        <div class="toolbar">
          <BeamControls />
        </div>
      )}
      <Topic />
    </div>
  );
}
