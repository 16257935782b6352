// Real speech. Its files are fetched only when it is chosen; scripts/examples/cards.py cuts them.
import type { Workspace } from "../../messages/workspace";
import { typed } from "../workspace/blank";
import { machine, RECOGNISER_STEPS, step } from "./chains";
import type { Example } from "./example";

const group = "Real speech";
const SCORES_NAME = "pocketsphinx-cards.npz";
const FIRST_RECORDING = "001";

const addresses = import.meta.glob<string>("./speech/*", {
  query: "?url",
  import: "default",
  eager: true,
});

export async function fetchSpeechFile(name: string): Promise<Response> {
  const response = await fetch(addresses[`./speech/${name}`] ?? name);
  if (!response.ok) throw new Error(`${name} could not be fetched.`);
  return response;
}

/** The file of the sound behind the scores, for as long as they are these examples'. */
export function recordingOf({
  inputMode,
  scores,
  utterance,
  transposed,
}: Workspace): string | undefined {
  if (inputMode !== "scores" || scores.name !== SCORES_NAME || transposed) return undefined;
  const name = `${utterance ?? FIRST_RECORDING}.wav`;
  return `./speech/${name}` in addresses ? name : undefined;
}

async function loadParts(lexiconFile: string) {
  const text = async (name: string) => (await fetchSpeechFile(name)).text();
  const [phones, table, lexicon, said, bytes] = await Promise.all([
    text("phones.txt"),
    text("phone-states.txt"),
    text(lexiconFile),
    text("transcripts.txt"),
    fetchSpeechFile("scores.npz").then((response) => response.arrayBuffer()),
  ]);
  return {
    lexicon,
    machines: [
      machine("T", phones, { inputSymbols: typed(table) }),
      machine("Lexicon", lexicon, { kind: "lexicon" }),
    ],
    scores: { name: SCORES_NAME, content: new Uint8Array(bytes) },
    transcripts: typed(said),
  };
}

export const CARDS: Example = {
  id: "cards",
  group,
  title: "Spoken playing cards",
  lookFor: "Press play to hear it with the cursor. There are five recordings.",
  settings: {
    inputMode: "scores",
    scale: 0.2,
    utterance: FIRST_RECORDING,
    theta: 6,
    frame: 60,
    lab: "set",
  },
  async load() {
    const { lexicon, machines, ...input } = await loadParts("card-words.txt");
    const words = new Set(lexicon.match(/^\S+/gm));
    const grammar = machine("G", `${[...words].join("\n")}\n`, { kind: "grammar" });
    return { machines: [...machines, grammar], steps: RECOGNISER_STEPS, ...input };
  },
};

export const CARDS_AS_A_SET: Example = {
  ...CARDS,
  id: "cards-set",
  title: "A test set of five recordings",
  lookFor: "θ = 1 is too narrow. Click an utterance to see where its best path was lost.",
  settings: { ...CARDS.settings, theta: 1, view: "tune" },
};

export const CARDS_AMONG_3000: Example = {
  id: "cards-3000",
  group,
  title: "The same speech, through 3,000 words",
  lookFor: "The table shows what each step saves. With no grammar, “clubs” is heard as “close”.",
  settings: {
    inputMode: "scores",
    scale: 0.2,
    utterance: "005",
    theta: 8,
    frame: 60,
    view: "transform",
    lab: "set",
  },
  async load() {
    const { lexicon: _, machines, ...input } = await loadParts("common-words.txt");
    const steps = [
      step("L", "fitLexicon", ["Lexicon", "T"], "L, as listed"),
      step("det", "determinize", ["L"]),
      step("push", "push", ["det"]),
      step("min", "minimize", ["push"]),
      step("graph", "compose", ["T", "min"], "T ∘ L"),
    ];
    return { machines, steps, ...input };
  },
};
