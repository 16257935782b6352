import type { Source, Workspace } from "../../messages/workspace";
import { BLANK } from "../workspace/blank";
import type { Settings } from "../workspace/schema";
import { withSettings } from "../workspace/settings";
import { DEAD_STATE, NEGATIVE_CYCLE, WIDER_IS_WORSE } from "./breaking";
import type { Example } from "./example";
import { FIGURE_1, FIGURE_2, FIGURE_3 } from "./paper";
import { COMPOSITION, MERGING, RUNAWAY, SMALL_RECOGNISER } from "./parts";
import { BACK_OFF, CASINO, CONVOLUTIONAL, GC_RICH, LEXICON } from "./real";
import { FEVER, RESCUE, WEATHER, YES_NO } from "./small";
import { CARDS, CARDS_AMONG_3000, CARDS_AS_A_SET } from "./speech";

export const FIRST_EXAMPLE = YES_NO;

export const EXAMPLES: Example[] = [
  YES_NO,
  FEVER,
  WEATHER,
  RESCUE,
  FIGURE_1,
  FIGURE_2,
  FIGURE_3,
  COMPOSITION,
  MERGING,
  SMALL_RECOGNISER,
  CARDS,
  CARDS_AS_A_SET,
  CARDS_AMONG_3000,
  CASINO,
  GC_RICH,
  CONVOLUTIONAL,
  LEXICON,
  BACK_OFF,
  NEGATIVE_CYCLE,
  DEAD_STATE,
  WIDER_IS_WORSE,
  RUNAWAY,
];

export function workspaceOf(example: Example, loaded: Settings = {}): Workspace {
  return withSettings(BLANK, { ...example.settings, ...loaded, example: example.id });
}

const exampleSources = new Set<Source["content"]>([BLANK.matrix.content]);

function noteSources({
  model,
  outputSymbols,
  symbols,
  scores,
  transcripts,
  machines = [],
}: Settings): void {
  const ofMachines = machines.flatMap(({ source, inputSymbols }) => [source, inputSymbols]);
  for (const source of [model, outputSymbols, symbols, scores, transcripts, ...ofMachines])
    if (source) exampleSources.add(source.content);
}

for (const { settings } of EXAMPLES) noteSources(settings);

/** Whether it came with an example, so that nothing of the user's goes if it does. */
export function isExampleSource({ name, content }: Source): boolean {
  return (name === "" || typeof content !== "string") && exampleSources.has(content);
}

export async function loadExample(id: string): Promise<Workspace> {
  const example = EXAMPLES.find((example) => example.id === id);
  if (!example) throw new Error(`There is no example “${id}”.`);
  const loaded = (await example.load?.()) ?? {};
  noteSources(loaded);
  return workspaceOf(example, loaded);
}

/** Stored work may name an example whose model it does not have. */
export async function withoutFalseExample(workspace: Workspace): Promise<Workspace> {
  if (workspace.example === null) return workspace;
  const original = await loadExample(workspace.example).catch(() => undefined);
  const modelText = ({ machines }: Workspace) => machines[0]?.source.content;
  return original && modelText(original) === modelText(workspace)
    ? workspace
    : { ...workspace, example: null };
}
