// The benchmark's seeded inputs. Weights are multiples of 1/256, which 32-bit peers hold exactly.

/** mulberry32. @param {number} seed */
export function generator(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** @param {number} weight */
const exact = (weight) => Math.round(weight * 256) / 256;

export const PHONES = 40;

/**
 * A loop over a prefix tree of words of 4 to 10 phones. Each tree state has a self-loop, and each
 * word's last state returns to the root by an ε arc that writes the word, at a Zipf cost.
 * The scores are noise, with a dip along a random sentence.
 * @param {number} words @param {number} frames
 */
export function wordLoop(words, frames) {
  const random = generator(1);
  const below = (/** @type {number} */ limit) => Math.floor(random() * limit);
  /** @type {Map<number, number>} */
  const children = new Map();
  const [lines, spellings] = [/** @type {string[]} */ ([]), /** @type {number[][]} */ ([])];
  for (let word = 1; word <= words; word++) {
    const phones = Array.from({ length: 4 + below(7) }, () => 1 + below(PHONES));
    let state = 0;
    for (const phone of phones) {
      const key = state * 64 + phone;
      if (!children.has(key)) {
        const child = children.size + 1;
        children.set(key, child);
        lines.push(`${state} ${child} ${phone} 0 0.6875`, `${child} ${child} ${phone} 0 0.6875`);
      }
      state = children.get(key) ?? 0;
    }
    lines.push(`${state} 0 0 ${word} ${exact(Math.log(word + 1) / 2)}`);
    spellings.push(phones);
  }
  /** @type {number[]} */
  const spoken = [];
  while (spoken.length < frames) {
    const next = (spellings[below(words)] ?? []).flatMap((phone) =>
      Array(2 + below(3)).fill(phone),
    );
    // The last word is drawn out, so that the input ends where a word does.
    spoken.push(
      ...(spoken.length + next.length <= frames
        ? next
        : Array(frames - spoken.length).fill(spoken.at(-1))),
    );
  }
  const costs = Float64Array.from({ length: frames * PHONES }, (_, at) =>
    exact(2 * random() + (spoken[Math.floor(at / PHONES)] === (at % PHONES) + 1 ? 0 : 1.5)),
  );
  return { text: `${lines.join("\n")}\n0\n`, costs };
}

/** @param {number} states @param {number} frames */
export function denseHmm(states, frames) {
  const random = generator(2);
  const distribution = (/** @type {number} */ size) => {
    const shares = Array.from({ length: size }, () => 0.01 + random());
    const total = shares.reduce((sum, share) => sum + share);
    return shares.map((share) => share / total);
  };
  const table = (/** @type {number} */ columns) =>
    Array.from({ length: states }, () => distribution(columns));
  return {
    json: JSON.stringify({
      start: distribution(states),
      transitions: table(states),
      emissions: table(32),
    }),
    observations: Array.from({ length: frames }, () => String(Math.floor(random() * 32))),
  };
}

/**
 * Five arcs a state: one round a ring, so that all is connected, and four to anywhere.
 * One state in a hundred is final.
 * @param {number} states @param {number} epsilonShare
 */
export function randomGraph(states, epsilonShare) {
  const random = generator(3);
  const below = (/** @type {number} */ limit) => Math.floor(random() * limit);
  const lines = [];
  for (let state = 0; state < states; state++) {
    for (let arc = 0; arc < 5; arc++) {
      const target = arc === 0 ? (state + 1) % states : below(states);
      const labels = `${1 + below(PHONES)} ${1 + below(1000)}`;
      lines.push(
        `${state} ${target} ${random() < epsilonShare ? "0 0" : labels} ${exact(10 * random())}`,
      );
    }
    if (state % 100 === 99) lines.push(`${state} ${exact(5 * random())}`);
  }
  return `${lines.join("\n")}\n`;
}

/** @param {number} size */
export function denseMatrix(size) {
  const random = generator(4);
  return Array.from({ length: size }, () =>
    Array.from({ length: size }, () => exact(1 + 99 * random())),
  );
}

/** Uniform costs for `randomGraph`. @param {number} frames */
export function noiseScores(frames) {
  const random = generator(5);
  return Float64Array.from({ length: frames * PHONES }, () => exact(5 * random()));
}

/**
 * L and G as Kaldi lays them out, with numbers for labels. Words have 3 to 9 phones, the common
 * phones more often, and end in an auxiliary label where they must. G has five bigrams a word, most
 * of them among the common words, and backs off on a label of its own. `sentences` are inputs that
 * L ∘ G accepts, of two words each, with and without backing off between them.
 * @param {number} words
 */
export function lexiconAndBigram(words) {
  const random = generator(6);
  const skewed = (/** @type {number} */ limit, power = 2) =>
    1 + Math.floor(limit * random() ** power);
  const spellings = Array.from({ length: words }, () =>
    Array.from({ length: 3 + Math.floor(7 * random()) }, () => skewed(PHONES)),
  );
  /** How many words begin with each string of phones. @type {Map<string, number>} */
  const beginnings = new Map();
  for (const phones of spellings)
    for (const key of phones.map((_, last) => phones.slice(0, last + 1).join()))
      beginnings.set(key, (beginnings.get(key) ?? 0) + 1);

  const [backOffPhone, backOffWord] = [PHONES + 1, words + 1];
  const lexicon = [`0 0 ${backOffPhone} ${backOffWord}`];
  /** @type {Map<string, number>} */
  const auxiliaries = new Map();
  let states = 1;
  const inputs = spellings.map((phones, word) => {
    const key = phones.join();
    if (beginnings.get(key) !== 1) auxiliaries.set(key, (auxiliaries.get(key) ?? backOffPhone) + 1);
    const labels = [...phones, auxiliaries.get(key)].filter(Boolean);
    labels.forEach((label, at) => {
      const source = at === 0 ? 0 : states - 1;
      const target = at === labels.length - 1 ? 0 : states++;
      lexicon.push(`${source} ${target} ${label} ${at === 0 ? word + 1 : 0}`);
    });
    return labels;
  });

  const grammar = [];
  for (let word = 1; word <= words; word++)
    grammar.push(
      `0 ${word} ${word} ${word} ${exact(2 + Math.log(word + 1))}`,
      `${word} 0 ${backOffWord} 0 ${exact(2 * random())}`,
    );
  const [pairs, sentences] = [new Set(), /** @type {string[][]} */ ([])];
  while (pairs.size < 5 * words) {
    const [history, word] = [skewed(words, 3), skewed(words, 3)];
    if (pairs.has(`${history} ${word}`)) continue;
    pairs.add(`${history} ${word}`);
    grammar.push(`${history} ${word} ${word} ${word} ${exact(1 + 6 * random())}`);
    if (pairs.size > 100) continue;
    const between = pairs.size % 2 ? [] : [backOffPhone];
    sentences.push(
      [inputs[history - 1], between, inputs[word - 1], backOffPhone].flat().map(String),
    );
  }
  const text = (/** @type {string[]} */ arcs) => `${arcs.join("\n")}\n0\n`;
  return { lexicon: text(lexicon), grammar: text(grammar), sentences };
}
