// What a piece of work is called until the user names it, and how the list tells it from others.
import type { Machine, Workspace } from "../../messages/workspace";
import { EXAMPLES } from "../examples";
import { counted } from "../widgets/words";
import { BLANK_MACHINE } from "../workspace/blank";

const PREVIEW_LENGTH = 90;

const KIND_TITLES = {
  alphabet: "A CTC alphabet",
  words: "A word list",
  grammar: "A word list",
  arpa: "A language model",
  lexicon: "A lexicon",
};

function titleOfMachine({ name, source, kind }: Machine): string {
  if (name !== "" && name !== BLANK_MACHINE.name) return name;
  if (source.name) return source.name;
  if (kind !== "machine") return KIND_TITLES[kind];
  return String(source.content.slice(0, 200)).trimStart().startsWith("{")
    ? "Untitled HMM"
    : "Untitled transducer";
}

export function titleOf(workspace: Workspace): string {
  const { example, machines, inputMode } = workspace;
  const ofExample = EXAMPLES.find(({ id }) => id === example)?.title;
  const inputFile = inputMode === "sampled" ? "" : workspace[inputMode].name;
  return [ofExample ?? machines.map(titleOfMachine).join(", "), inputFile]
    .filter(Boolean)
    .join(" on ");
}

export function previewOf({ machines, steps, theta }: Workspace): string {
  const content = machines[0]?.source.content;
  const lines = typeof content === "string" ? content.slice(0, 2000).split("\n") : [];
  const written = lines.map((line) => line.trim()).filter((line) => !/^($|#|\/\/)/.test(line));
  const stepsOn = steps.filter(({ enabled }) => enabled).length;
  const parts = [
    `θ = ${theta ?? "∞"}`,
    stepsOn > 0 && counted(stepsOn, "step"),
    written.join(" ⏎ ").replace(/\s+/g, " ").slice(0, PREVIEW_LENGTH),
  ];
  return parts.filter(Boolean).join(" · ");
}
