import type { Settings } from "../workspace/schema";

export interface Example {
  /** Stored in workspaces, so it never changes. */
  id: string;
  group: string;
  title: string;
  lookFor: string;
  settings: Settings;
  /** The settings that are too large to come with the page. */
  load?(): Promise<Settings>;
}
