// Each peer has the settings that a search found to give it the fewest word errors, and then the
// least time. Ours are the fastest with no more errors, or else those with our fewest. They were
// found with a trigram of 3.8 million n-grams, on the same sets that were then measured, so other
// data needs a search of its own. The first word of each entry's name is the peer.

const CLEAN = {
  flashlight: {
    theirs: {
      lm_weight: 1.45,
      word_score: 0,
      sil_score: 0,
      log_add: false,
      beam_size: 5,
      beam_size_token: 12,
      beam_threshold: 6,
    },
    ours: { scale: 3.2, wordPenalty: 2, spellCost: 1.8, theta: 7, kappa: 5 },
  },
  pyctcdecode: {
    theirs: {
      weights: { alpha: 0.5, beta: 0, unk_score_offset: -10 },
      search: { beam_width: 12, beam_prune_logp: -8, token_min_logp: -5 },
    },
    ours: { scale: 2, wordPenalty: 0, spellCost: 3, theta: 22, kappa: 30 },
  },
};

// With `log_add`, flashlight sums the alignments of a hypothesis, whereas we keep only the best one.
const NOISY_WEIGHTS = { lm_weight: 1.25, word_score: -0.5, sil_score: 0, log_add: true };

const NOISY = {
  flashlight: {
    theirs: { ...NOISY_WEIGHTS, beam_size: 1000, beam_size_token: 6, beam_threshold: 6 },
    ours: { scale: 2.2, wordPenalty: 2.5, theta: 10, kappa: 400 },
  },
  // We never have as few errors as flashlight's best, so it is also timed at errors that we reach.
  "flashlight, medium beam": {
    theirs: { ...NOISY_WEIGHTS, beam_size: 200, beam_size_token: 4, beam_threshold: 6 },
    ours: { scale: 2, wordPenalty: 1, theta: 8, kappa: 200 },
  },
  "flashlight, narrow beam": {
    theirs: { ...NOISY_WEIGHTS, beam_size: 50, beam_size_token: 4, beam_threshold: 5 },
    ours: { scale: 1.85, wordPenalty: 1.5, theta: 7, kappa: 40 },
  },
  pyctcdecode: {
    theirs: {
      weights: { alpha: 0.35, beta: 1, unk_score_offset: -14 },
      search: { beam_width: 32, beam_prune_logp: -5, token_min_logp: -5 },
    },
    ours: { scale: 1.85, wordPenalty: 1.5, theta: 7, kappa: 40 },
  },
};

/** A set counts as clean speech unless its folder's name says that it is noisy. @param {string} set */
export const settingsFor = (set) => (set.includes("noisy") ? NOISY : CLEAN);
