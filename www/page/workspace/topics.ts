// The topics of the Algebra view and of the Geometry view. One field of the workspace, `topic`,
// serves both views, so the topic decides which of the two is shown.
import type { AlgebraTopic, GeometryTopic, View, Workspace } from "../../messages/workspace";

export const ALGEBRA_TOPICS = [
  "tropical",
  "powers",
  "closures",
  "eigen",
] as const satisfies AlgebraTopic[];

export const GEOMETRY_TOPICS = [
  "polynomial",
  "intersection",
  "amoeba",
  "hull",
  "halfspaces",
  "polytrope",
  "box",
  "plane",
] as const satisfies GeometryTopic[];

/** The topic in which each of the two views first opens. */
export const FIRST_TOPICS = { algebra: "powers", geometry: "polynomial" } as const;

/** Stored work may ask for these topics of the Geometry view together with the view "algebra". */
const ALSO_UNDER_ALGEBRA: Workspace["topic"][] = ["halfspaces", "plane"];

export function hasTopics(view: View): view is keyof typeof FIRST_TOPICS {
  return Object.hasOwn(FIRST_TOPICS, view);
}

export function viewOfTopic(topic: Workspace["topic"]): keyof typeof FIRST_TOPICS {
  return ALGEBRA_TOPICS.some((name) => name === topic) ? "algebra" : "geometry";
}

/**
 * Returns a view and a topic that agree. The topic decides, unless the settings that were just
 * applied name only the view. `chosen` holds those settings.
 */
export function reconcileTopic(
  { view, topic }: Pick<Workspace, "view" | "topic">,
  chosen: Partial<Pick<Workspace, "view" | "topic">>,
): Pick<Workspace, "view" | "topic"> {
  if (!hasTopics(view) || viewOfTopic(topic) === view) return { view, topic };
  const doesViewDecide = chosen.view && !chosen.topic && !ALSO_UNDER_ALGEBRA.includes(topic);
  return doesViewDecide ? { view, topic: FIRST_TOPICS[view] } : { view: viewOfTopic(topic), topic };
}
