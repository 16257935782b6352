// The list of built-in examples, and the functions that load them. A source is the text or bytes of
// a model, a symbol table or an input, with its file name if it came from a file.

import type { Source, Workspace } from "../../messages/workspace";
import { DEFAULT_WORKSPACE } from "../workspace/defaults";
import type { Settings } from "../workspace/schema";
import { withSettings } from "../workspace/settings";
import { BACK_OFF, CASINO, CONVOLUTIONAL, GC_RICH, LEXICON } from "./applications";
import { COMPOSITION, DETERMINIZE_AND_MINIMIZE, SMALL_RECOGNISER } from "./combining-machines";
import type { Example } from "./example";
import { FEVER, PUSHING_RESCUE, WEATHER, YES_NO } from "./introductory";
import { CARDS_MAP, CARDS_SET_MAP, ICE_CREAM } from "./lattices";
import { FIGURE_1, FIGURE_2, FIGURE_3 } from "./paper";
import { DEAD_STATE, ENDLESS_DETERMINIZATION, NEGATIVE_CYCLE, WIDER_IS_WORSE } from "./pitfalls";
import { CARDS, CARDS_AMONG_3000, CARDS_AS_A_SET } from "./speech";

/** The example that a new visitor sees. */
export const FIRST_EXAMPLE = YES_NO;

/** All examples, in the order of the menu. */
export const EXAMPLES: Example[] = [
  YES_NO,
  FEVER,
  WEATHER,
  PUSHING_RESCUE,
  FIGURE_1,
  FIGURE_2,
  FIGURE_3,
  COMPOSITION,
  DETERMINIZE_AND_MINIMIZE,
  SMALL_RECOGNISER,
  CARDS,
  CARDS_AS_A_SET,
  CARDS_AMONG_3000,
  ICE_CREAM,
  CARDS_MAP,
  CARDS_SET_MAP,
  CASINO,
  GC_RICH,
  CONVOLUTIONAL,
  LEXICON,
  BACK_OFF,
  NEGATIVE_CYCLE,
  DEAD_STATE,
  WIDER_IS_WORSE,
  ENDLESS_DETERMINIZATION,
];

/** Returns an example's workspace. `loaded` is the result of its `load`, if it has one. */
export function exampleWorkspace(example: Example, loaded: Settings = {}): Workspace {
  return withSettings(DEFAULT_WORKSPACE, { ...example.settings, ...loaded, example: example.id });
}

/**
 * The contents of the Algebra tab's default matrix, and of every example's sources loaded so far.
 */
const exampleSources = new Set<Source["content"]>([DEFAULT_WORKSPACE.matrix.content]);

/** Adds the contents of an example's sources to `exampleSources`. */
function registerSources({
  model,
  outputSymbols,
  symbols,
  scores,
  transcripts,
  machines = [],
}: Settings): void {
  const machineSources = machines.flatMap(({ source, inputSymbols }) => [source, inputSymbols]);
  for (const source of [model, outputSymbols, symbols, scores, transcripts, ...machineSources])
    if (source) exampleSources.add(source.content);
}

for (const { settings } of EXAMPLES) registerSources(settings);

/**
 * Returns whether a source came with an example, so that replacing it loses none of the user's
 * work. A text file that the user opened never counts, even if its text equals an example's.
 */
export function isExampleSource({ name, content }: Source): boolean {
  // An example's text has no file name. Its bytes may have one, but are compared by identity.
  const isOpenedTextFile = name !== "" && typeof content === "string";
  return !isOpenedTextFile && exampleSources.has(content);
}

/** Returns the workspace of the example with this id, after fetching any large files. */
export async function loadExample(id: string): Promise<Workspace> {
  const example = EXAMPLES.find((example) => example.id === id);
  if (!example) throw new Error(`There is no example “${id}”.`);
  const loaded = (await example.load?.()) ?? {};
  registerSources(loaded);
  return exampleWorkspace(example, loaded);
}

/**
 * Returns a saved workspace with its example id cleared, unless its model really is that example's
 * model.
 */
export async function withVerifiedExampleId(workspace: Workspace): Promise<Workspace> {
  if (workspace.example === null) return workspace;
  const original = await loadExample(workspace.example).catch(() => undefined);
  const modelText = ({ machines }: Workspace) => machines[0]?.source.content;
  return original && modelText(original) === modelText(workspace)
    ? workspace
    : { ...workspace, example: null };
}
