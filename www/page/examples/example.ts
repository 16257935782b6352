// The type of a built-in example, which is a ready-made workspace in the header's Example menu.

import type { Settings } from "../workspace/schema";

export interface Example {
  /** The example's id. Saved workspaces and lessons refer to it, so it must never change. */
  id: string;
  /** The heading under which the menu lists the example. */
  group: string;
  title: string;
  /** A hint, shown beside the tabs, on what to notice or try. */
  hint: string;
  /**
   * The workspace's fields, where they differ from a blank workspace's. Shorthands are allowed too:
   * `model` is the source of the first machine, and `push` and `removeEpsilons` apply those
   * operations to it.
   */
  settings: Settings;
  /** Fetches any further settings that are too large to bundle with the page. */
  load?(): Promise<Settings>;
}
