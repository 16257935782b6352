import { BLANK, type Workspace } from "../state/workspace";
import { FIGURE_1, FIGURE_2, FIGURE_3 } from "./paper";
import { FEVER, RESCUE, WEATHER, YES_NO } from "./small";

export interface Example {
  /** Stored in workspaces, so it never changes. */
  id: string;
  group: string;
  title: string;
  lookFor: string;
  settings: Partial<Workspace>;
}

export const FIRST_EXAMPLE = YES_NO;

export const EXAMPLES: Example[] = [YES_NO, FEVER, WEATHER, RESCUE, FIGURE_1, FIGURE_2, FIGURE_3];

export function workspaceOf(example: Example): Workspace {
  return { ...BLANK, ...example.settings, example: example.id };
}
