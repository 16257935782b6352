//! The names that toolkits give to the CTC blank.

/// The tokens that the fairseq toolkit puts before those in its dictionary file. `<s>` is the
/// blank.
pub(super) const FAIRSEQ_SPECIALS: [&str; 4] = ["<s>", "<pad>", "</s>", "<unk>"];

/// Names that mean the blank at any position in the vocabulary.
const BLANK_NAMES: [&str; 8] =
    ["<blank>", "<blk>", "[blank]", "<b>", "<ctc>", "<ctc_blank>", "<eps>", ""];
/// Names of the padding token, which Hugging Face's models use as the blank.
const PAD_NAMES: [&str; 2] = ["<pad>", "[pad]"];
/// Names that mean the blank only if the scores have no extra column for an unlisted blank.
const POSSIBLE_BLANK_NAMES: [&str; 7] = ["blank", "<s>", "_", "-", "∅", "^", "ε"];

/// Returns the index of the first of `names` that is among the tokens, ignoring the tokens' case.
pub(super) fn find_by_name(tokens: &[String], names: &[&str]) -> Option<usize> {
    names.iter().find_map(|name| tokens.iter().position(|token| token.to_lowercase() == *name))
}

/// Returns the index of a token whose name can only mean the blank.
pub(super) fn find_sure_blank(tokens: &[String]) -> Option<usize> {
    // After the first column, ε is a letter if the vocabulary is Greek or has another blank.
    let is_blank = |&epsilon: &usize| {
        epsilon == 0 || find_by_name(tokens, &["α"]).or(find_by_name(tokens, &PAD_NAMES)).is_none()
    };
    find_by_name(tokens, &BLANK_NAMES).or_else(|| find_by_name(tokens, &["ε"]).filter(is_blank))
}

/// Returns whether a token is named as the blank or as the padding.
pub(super) fn has_named_blank(tokens: &[String]) -> bool {
    find_sure_blank(tokens).or_else(|| find_by_name(tokens, &PAD_NAMES)).is_some()
}

/// Returns the columns whose names could mean the blank, the likeliest first.
pub(super) fn blank_candidates(tokens: &[String]) -> Vec<usize> {
    if let Some(sure) = find_sure_blank(tokens) {
        return vec![sure];
    }
    let is_fairseq_order = tokens.len() > 1 && tokens[..2] == FAIRSEQ_SPECIALS[..2];
    let mut others = Vec::from_iter(
        POSSIBLE_BLANK_NAMES.iter().filter_map(|&name| find_by_name(tokens, &[name])),
    );
    // A candidate in the first or the last column comes before the others.
    others.sort_by_key(|&column| column != 0 && column != tokens.len() - 1);
    is_fairseq_order
        .then_some(0)
        .into_iter()
        .chain(find_by_name(tokens, &PAD_NAMES))
        .chain(others)
        .collect()
}
