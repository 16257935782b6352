// Generates the title and the one-line preview by which the list in “My work” shows a saved
// workspace.
import type { Machine, Workspace } from "../../messages/workspace";
import { EXAMPLES } from "../examples";
import { pluralize } from "../widgets/format";
import { DEFAULT_MACHINE, DEFAULT_WORKSPACE } from "../workspace/defaults";

/** The number of characters of the machine's text in a preview. */
const PREVIEW_LENGTH = 90;
/** The number of characters at the start of the machine's text that a preview is taken from. */
const PREVIEW_SCAN_LENGTH = 2000;
/** The number of characters at the start of a text in which to look for an HMM's opening brace. */
const HMM_SCAN_LENGTH = 200;

/** The title of each kind of source from which an FST is built, as opposed to read. */
const KIND_TITLES = {
  alphabet: "A CTC alphabet",
  words: "A word list",
  grammar: "A word list",
  arpa: "A language model",
  ngrams: "A language model",
  lexicon: "A lexicon",
};

/** Returns the machine's own name, or else its file's name, or else a description of its kind. */
function titleOfMachine({ name, source, kind }: Machine): string {
  if (name !== "" && name !== DEFAULT_MACHINE.name) return name;
  if (source.name) return source.name;
  if (kind !== "machine") return KIND_TITLES[kind];
  // An HMM is written as JSON.
  return String(source.content.slice(0, HMM_SCAN_LENGTH)).trimStart().startsWith("{")
    ? "Untitled HMM"
    : "Untitled transducer";
}

/** Returns a title made of the example's or the machines' names, and the input file's name. */
export function titleOf(workspace: Workspace): string {
  const { example, machines, inputMode } = workspace;
  const exampleTitle = EXAMPLES.find(({ id }) => id === example)?.title;
  const inputFile = inputMode === "sampled" ? "" : workspace[inputMode].name;
  return [exampleTitle ?? machines.map(titleOfMachine).join(", "), inputFile]
    .filter(Boolean)
    .join(" on ");
}

/**
 * Returns any polynomial that the user has typed, the beam θ, the number of enabled steps, and the
 * start of the first machine's text.
 */
export function previewOf({ machines, steps, theta, polynomial, curvePair }: Workspace): string {
  const defaults = [DEFAULT_WORKSPACE.polynomial, ...DEFAULT_WORKSPACE.curvePair];
  const typed = [polynomial, ...curvePair].find((text) => !defaults.includes(text));
  const content = machines[0]?.source.content;
  const lines =
    typeof content === "string" ? content.slice(0, PREVIEW_SCAN_LENGTH).split("\n") : [];
  // Blank lines and comments are left out.
  const contentLines = lines.map((line) => line.trim()).filter((line) => !/^($|#|\/\/)/.test(line));
  const enabledSteps = steps.filter(({ enabled }) => enabled).length;
  const parts = [
    typed?.slice(0, PREVIEW_LENGTH),
    `θ = ${theta ?? "∞"}`,
    enabledSteps > 0 && pluralize(enabledSteps, "step"),
    contentLines.join(" ⏎ ").replace(/\s+/g, " ").slice(0, PREVIEW_LENGTH),
  ];
  return parts.filter(Boolean).join(" · ");
}
