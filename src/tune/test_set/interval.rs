//! 95% confidence intervals for rates that are measured on a test set. An interval tells how far
//! the rate may be from the rate on more speech of the same kind.

/// The quantile of the standard normal distribution for a two-sided 95% interval.
const Z: f64 = 1.959_964;

/// The number of word errors in one utterance, and the number of words in its transcript.
#[derive(Clone, Copy)]
pub(super) struct ErrorCount {
    pub errors: f64,
    pub words: f64,
}

/// Returns the Wilson score interval of a `proportion` that was observed in `trials` trials. Unlike
/// the normal approximation, it stays valid with few events or none.
pub(super) fn wilson_interval(proportion: f64, trials: f64) -> (f64, f64) {
    // This is z²/n in the usual formula.
    let k = Z * Z / trials;
    let centre = (proportion + k / 2.0) / (1.0 + k);
    let half_width = libm::sqrt(proportion * (1.0 - proportion) * k + k * k / 4.0) / (1.0 + k);
    let low = if proportion == 0.0 { 0.0 } else { centre - half_width };
    (low, (centre + half_width).min(1.0))
}

/// Returns the interval of the word error rate, given the counts of each utterance.
///
/// Errors cluster within utterances, so the interval uses an effective number of words: the real
/// number divided by the design effect. The design effect is the rate's variance as estimated from
/// the utterances, divided by the variance that independent words would give.
pub(super) fn error_rate_interval(counts: &[ErrorCount]) -> (f64, f64) {
    let errors: f64 = counts.iter().map(|count| count.errors).sum();
    let words: f64 = counts.iter().map(|count| count.words).sum();
    if words == 0.0 {
        return (0.0, 0.0);
    }
    let rate = errors / words;
    let utterances = counts.len() as f64;
    let squared_residuals: f64 =
        counts.iter().map(|count| (count.errors - rate * count.words).powi(2)).sum();
    let variance = squared_residuals * utterances / (utterances - 1.0).max(1.0) / (words * words);
    if rate >= 1.0 {
        // Insertions can raise the rate above 1. It is then no proportion, so the normal
        // approximation is used.
        let half_width = Z * libm::sqrt(variance);
        return ((rate - half_width).max(0.0), rate + half_width);
    }
    let effective_words =
        if variance > 0.0 { words.min(rate * (1.0 - rate) / variance) } else { words };
    wilson_interval(rate, effective_words)
}

#[test]
fn intervals_have_the_textbook_values_and_widen_when_errors_cluster() {
    let rounded = |(low, high): (f64, f64)| [low, high].map(|end| (end * 1e4).round() / 1e4);
    let in_ten_words = |errors| ErrorCount { errors, words: 10.0 };
    assert_eq!(rounded(wilson_interval(0.1, 100.0)), [0.0552, 0.1744]);
    assert_eq!(rounded(wilson_interval(0.0, 20.0)), [0.0, 0.1611]);
    assert_eq!(rounded(error_rate_interval(&[in_ten_words(1.0); 10])), [0.0552, 0.1744]);
    let clustered = [&[in_ten_words(10.0)][..], &[in_ten_words(0.0); 9]].concat();
    assert_eq!(rounded(error_rate_interval(&clustered)), rounded(wilson_interval(0.1, 9.0)));
}
