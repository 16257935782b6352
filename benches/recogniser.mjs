// Building a decoding graph beside OpenFst, and decoding real speech beside Kaldi. Answers must agree.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Fst, init, open, Scores } from "tropiscope";
import { corpus, root } from "../scripts/setup/shell.mjs";
import { rounded, runJobs, timed } from "./measure.mjs";
import {
  assertSamePath,
  comparison,
  file,
  folder,
  PEER_REPEATS,
  python,
  REPEATS,
} from "./peers.mjs";
import { lexiconAndBigram } from "./workloads.mjs";

await init();
const report = comparison("A recogniser from its parts");

/** Each operation starts from our result of the one before, so both sides get the same machine. */
function operations() {
  const { lexicon, grammar, sentences } = lexiconAndBigram(40_000);
  const [first, second] = [Fst.read(lexicon), Fst.read(grammar)];
  /** @type {[string, number, (fst: Fst) => Fst][]} */
  const steps = [
    ["compose", 2, (fst) => fst.compose(second)],
    ["determinize", 5, (fst) => fst.determinize()],
    ["minimize", 5, (fst) => fst.minimize()],
  ];
  let operand = first;
  for (const [name, floor, apply] of steps) {
    const { ms, result } = timed(REPEATS, () => apply(operand));
    const inputs = [file("first.fst", operand.toBinary()), file("second.fst", second.toBinary())];
    const peer = python("operation", name, ...inputs, file("result.fst"));
    const theirs = Fst.read(readFileSync(file("result.fst")));
    assert.deepEqual([result.numStates, result.numArcs], [theirs.numStates, theirs.numArcs], name);
    for (const sentence of sentences) {
      const runs = /** @type {const} */ ([result.decode(sentence), theirs.decode(sentence)]);
      assertSamePath(...runs);
      for (const run of runs) run.free();
    }
    theirs.free();
    report(`${name}, to ${rounded(result.numArcs)} arcs`, ms, "OpenFst", peer.ms, floor);
    operand = result;
  }
}

const OPENFST_RECIPE = `
  fstcompile --isymbols=tokens.syms --osymbols=words.syms L.txt | fstarcsort --sort_type=olabel > L.fst
  fstcompile --isymbols=words.syms --osymbols=words.syms G.txt | fstarcsort > G.fst
  fstcompile --isymbols=columns.syms --osymbols=tokens.syms T.txt | fstarcsort --sort_type=olabel > T.fst
  fstcompose L.fst G.fst | fstdeterminize | fstencode --encode_labels - codes | fstminimize |
    fstencode --decode - codes | fstarcsort | fstcompose T.fst - TLG.fst`;

/** We start from the user's files. OpenFst is handed T, L and G as text, ready to compile. */
function wholeGraph() {
  const set = join(corpus, "../sets/ctc-librispeech");
  if (!existsSync(set)) return console.log("There is no LibriSpeech set beside the corpus.");
  const [tokens, model, scores] = ["tokens.txt", "lm.arpa", "derived.1518.npy"].map((name) => ({
    name,
    data: readFileSync(join(set, name)),
  }));
  assert.ok(tokens && model && scores);
  const build = () => {
    const opened = open([tokens, model, scores], { scale: 2 });
    return { opened, free: () => [opened.fst, opened].map((handle) => handle.free()) };
  };
  const { ms, result } = timed(PEER_REPEATS, build, 0);

  const [topology, grammar] = [open([tokens, scores]).fst, Fst.arpa(model.data)];
  const parts = { T: topology, L: grammar.spell(topology), G: grammar };
  for (const [name, part] of Object.entries(parts)) file(`${name}.txt`, part.toText());
  file("columns.syms", topology.symbolTables().inputSymbols);
  file("tokens.syms", topology.symbolTables().outputSymbols);
  const words = file("words.syms", grammar.symbolTables().inputSymbols);
  const recipe = () =>
    execFileSync("bash", ["-eo", "pipefail", "-c", OPENFST_RECIPE], { cwd: folder });
  const peer = timed(PEER_REPEATS, recipe, 0);

  const ours = result.opened.fst.decode(result.opened.input(), { theta: 25 });
  const graph = Fst.read(readFileSync(file("TLG.fst")), { outputSymbols: readFileSync(words) });
  const theirs = graph.decode(Scores.read(scores.data, { kind: "prob", scale: 2 }), { theta: 25 });
  // fstdeterminize rounds its weights to 1/1024.
  assertSamePath(ours, theirs, 1e-5);
  const work = `tokens and an ARPA model to a graph of ${rounded(result.opened.fst.numArcs)} arcs`;
  report(work, ms, "OpenFst's tools", peer.ms, 3);
}

/** The example of 3,000 words, on its longest recording. */
function realSpeech() {
  const read = (/** @type {string} */ name) =>
    readFileSync(join(root, "www/page/examples/speech", name));
  const topology = Fst.read(read("phones.txt"), { inputSymbols: read("phone-states.txt") });
  const listed = Fst.pronunciations(read("common-words.txt")).fitLexicon(topology);
  const scores = Scores.read(read("scores.npz"), { utterance: "005", scale: 0.2 });
  const costs = file("costs");
  python("costs", join(root, "www/page/examples/speech/scores.npz"), "005", 0.2, costs);
  for (const [name, lexicon] of Object.entries({
    listed,
    minimized: listed.determinize().minimize(),
  })) {
    const graph = topology.compose(lexicon);
    const { ms, result } = timed(REPEATS, () => graph.decode(scores, { theta: 12 }));
    const kaldi = python(
      "kaldi",
      file("graph.fst", graph.toBinary()),
      costs,
      scores.numColumns,
      12,
    );
    const words = new Map(
      Array.from(
        graph.symbolTables().outputSymbols.matchAll(/(\S+)\s(\d+)/g),
        ([, word, label]) => [Number(label), word],
      ),
    );
    assertSamePath(result, {
      ...kaldi,
      output: kaldi.output.map((label) => words.get(label) ?? ""),
    });
    const survivors = rounded(result.totalSurvivors / scores.numFrames);
    report(`real speech, L ${name}, ${survivors} states a frame`, ms, "Kaldi", kaldi.ms, 10);
  }
}

await runJobs({ operations, graph: wholeGraph, speech: realSpeech });
