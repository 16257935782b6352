// Decides whether the page has its sidebar, which the Geometry view does without.

import { computed } from "@preact/signals";
import { activeLesson } from "../../lessons/session";
import { embeddedPanels } from "../../workspace/panel-ids";
import { workspace } from "../../workspace/store";

/**
 * Whether the page has the sidebar. The Geometry view has none. The exceptions are an embed, which
 * names its own panels, and a lesson on a topic that follows a decode, whose text may refer to it.
 */
export const hasSidebar = computed(() => {
  if (workspace.view !== "geometry" || embeddedPanels) return true;
  return activeLesson.value !== null && ["halfspaces", "plane"].includes(workspace.topic);
});
