import { BLANK, type Workspace } from "../workspace/workspace";
import { DEAD_STATE, NEGATIVE_CYCLE, WIDER_IS_WORSE } from "./breaking";
import { FIGURE_1, FIGURE_2, FIGURE_3 } from "./paper";
import { BACK_OFF, CASINO, CONVOLUTIONAL, GC_RICH, LEXICON } from "./real";
import { FEVER, RESCUE, WEATHER, YES_NO } from "./small";

export interface Example {
  /** Stored in workspaces, so it never changes. */
  id: string;
  group: string;
  title: string;
  lookFor: string;
  settings: Partial<Workspace>;
  /** The settings that are too large to come with the page. */
  load?(): Promise<Partial<Workspace>>;
}

export const FIRST_EXAMPLE = YES_NO;

export const EXAMPLES: Example[] = [
  YES_NO,
  FEVER,
  WEATHER,
  RESCUE,
  FIGURE_1,
  FIGURE_2,
  FIGURE_3,
  CASINO,
  GC_RICH,
  CONVOLUTIONAL,
  LEXICON,
  BACK_OFF,
  NEGATIVE_CYCLE,
  DEAD_STATE,
  WIDER_IS_WORSE,
];

export function workspaceOf(example: Example): Workspace {
  return { ...BLANK, ...example.settings, example: example.id };
}

export async function loadExample(id: string): Promise<Workspace> {
  const example = EXAMPLES.find((example) => example.id === id);
  if (!example) throw new Error(`There is no example “${id}”.`);
  return { ...workspaceOf(example), ...(await example.load?.()) };
}
