// A Kaldi system of two words, small enough to work out by hand.

function entry(key, rows) {
  const integer = (value) => Buffer.from([4, value, 0, 0, 0]);
  const cells = Buffer.from(Float32Array.from(rows.flat()).buffer);
  return Buffer.concat([
    Buffer.from(`${key} \0BFM `),
    integer(rows.length),
    integer(rows[0].length),
    cells,
  ]);
}

/** “lost” needs θ = 3 to find its best path, and in “misheard” the transcript loses by 2. */
export const SYSTEM = {
  "HCLG.txt": "0 1 2 1\n1 1 1 0\n0 2 4 2\n2 2 3 0\n1\n2\n",
  "words.txt": "<eps> 0\nyes 1\nno 2\n",
  "phones.txt": "<eps> 0\nY 1\nN 2\n",
  "final.mdl": `<TransitionModel> <Topology> <TopologyEntry> <ForPhones> 1 2 </ForPhones>
<State> 0 <PdfClass> 0 <Transition> 0 0.5 <Transition> 1 0.5 </State> <State> 1 </State>
</TopologyEntry> </Topology> <Triples> 2 1 0 0 2 0 1 </Triples> <LogProbs> [ ] </LogProbs>`,
  "scores.1.ark": Buffer.concat([
    entry("lost", [
      [-3, 0],
      [0, -9],
    ]),
    entry("misheard", [
      [0, -1],
      [0, -1],
    ]),
  ]),
  "scores.2.ark": entry("safe", [
    [-5, 0],
    [-5, 0],
  ]),
  text: "lost yes\nmisheard no\nsafe no\n",
};

/** An archive of `count` utterances of 200 frames. */
export function longArchive(count) {
  const rows = Array.from({ length: 200 }, (_, frame) => [-(frame % 3), -1]);
  return Buffer.concat(Array.from({ length: count }, (_, index) => entry(`u${index}`, rows)));
}

/** θ, word errors, search errors and survivors, at the scale 0.083333. */
export const DIGITS = [
  [2, 149, 131, 81_633],
  [4, 30, 28, 207_727],
  [6, 13, 8, 392_202],
  [8, 9, 7, 542_092],
  [10, 8, 3, 682_632],
  [Infinity, 4, 0, 2_721_910],
];
