// The built-in examples that decode real speech: five recordings of spoken playing cards, with
// acoustic scores from PocketSphinx. `scripts/examples/cards.py` generates their files, which are
// fetched only when one of these examples is chosen.
//
// An example's settings are fields of the workspace, which `messages/workspace.ts` describes.
// `scale` is the acoustic scale, `theta` is the beam θ, and `frame` is the frame on display.
// `lab: "set"` makes the Tune tab open at its test-set section.

import type { Workspace } from "../../messages/workspace";
import { textSource } from "../workspace/defaults";
import { machine, RECOGNISER_STEPS, step } from "./chain-builders";
import type { Example } from "./example";

const group = "Real speech";
const SCORES_NAME = "pocketsphinx-cards.npz";
const FIRST_RECORDING = "001";

/** The URL of each file in the built site, by its path from this folder. */
const fileUrls = import.meta.glob<string>("./speech/*", {
  query: "?url",
  import: "default",
  eager: true,
});

/** Fetches a file of the `speech` folder by name, and throws if the server refuses it. */
export async function fetchSpeechFile(name: string): Promise<Response> {
  const response = await fetch(fileUrls[`./speech/${name}`] ?? name);
  if (!response.ok) throw new Error(`${name} could not be fetched.`);
  return response;
}

/**
 * Returns the name of the audio file for the workspace's utterance, or undefined unless the
 * workspace uses these examples' scores.
 */
export function recordingFileName({
  inputMode,
  scores,
  utterance,
  transposed,
}: Workspace): string | undefined {
  if (inputMode !== "scores" || scores.name !== SCORES_NAME || transposed) return undefined;
  const name = `${utterance ?? FIRST_RECORDING}.wav`;
  return `./speech/${name}` in fileUrls ? name : undefined;
}

/**
 * Fetches the scores, the transcripts and two machines: T, which holds the phones' HMMs, and the
 * given lexicon. The lexicon's text is also returned by itself.
 */
async function loadSpeechData(lexiconFile: string) {
  const fetchText = async (name: string) => (await fetchSpeechFile(name)).text();
  const [phones, stateSymbols, lexicon, transcripts, scoreBytes] = await Promise.all([
    fetchText("phones.txt"),
    fetchText("phone-states.txt"),
    fetchText(lexiconFile),
    fetchText("transcripts.txt"),
    fetchSpeechFile("scores.npz").then((response) => response.arrayBuffer()),
  ]);
  return {
    lexicon,
    machines: [
      machine("T", phones, { inputSymbols: textSource(stateSymbols) }),
      machine("Lexicon", lexicon, { kind: "lexicon" }),
    ],
    scores: { name: SCORES_NAME, content: new Uint8Array(scoreBytes) },
    transcripts: textSource(transcripts),
  };
}

export const CARDS: Example = {
  id: "cards",
  group,
  title: "Spoken playing cards",
  hint: "Press play to hear it with the cursor. There are five recordings.",
  settings: {
    inputMode: "scores",
    scale: 0.2,
    utterance: FIRST_RECORDING,
    theta: 6,
    frame: 60,
    lab: "set",
  },
  async load() {
    const { lexicon, machines, ...input } = await loadSpeechData("card-words.txt");
    // The grammar is the list of the lexicon's words, each of which begins a line.
    const words = new Set(lexicon.match(/^\S+/gm));
    const grammar = machine("G", `${[...words].join("\n")}\n`, { kind: "grammar" });
    return { machines: [...machines, grammar], steps: RECOGNISER_STEPS, ...input };
  },
};

export const CARDS_AS_A_SET: Example = {
  ...CARDS,
  id: "cards-set",
  title: "A test set of five recordings",
  hint: "θ = 1 is too narrow. Click an utterance to see where its best path was lost.",
  settings: { ...CARDS.settings, theta: 1, view: "tune" },
};

export const CARDS_AMONG_3000: Example = {
  id: "cards-3000",
  group,
  title: "The same speech, through 3,000 words",
  hint: "The table shows what each step saves. With no grammar, “clubs” is heard as “close”.",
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
    const { lexicon: _, machines, ...input } = await loadSpeechData("common-words.txt");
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
