//! How far a rate measured on a set may be from the rate on more of the same speech.

/// For 95% confidence.
const Z: f64 = 1.959_964;

/// Wilson's interval, which stays sound with few events or none.
pub(super) fn of_share(share: f64, trials: f64) -> (f64, f64) {
    let spread = Z * Z / trials;
    let centre = (share + spread / 2.0) / (1.0 + spread);
    let reach = libm::sqrt(share * (1.0 - share) * spread + spread * spread / 4.0) / (1.0 + spread);
    (if share == 0.0 { 0.0 } else { centre - reach }, (centre + reach).min(1.0))
}

/// From each utterance's errors and words. Errors come in bunches, so the words count for fewer
/// trials, by as much as the utterances vary more than independent words would.
pub(super) fn of_error_rate(counts: &[(f64, f64)]) -> (f64, f64) {
    let (errors, words) =
        counts.iter().fold((0.0, 0.0), |sums, own| (sums.0 + own.0, sums.1 + own.1));
    if words == 0.0 {
        return (0.0, 0.0);
    }
    let (rate, size) = (errors / words, counts.len() as f64);
    let squares: f64 = counts.iter().map(|(errors, words)| (errors - rate * words).powi(2)).sum();
    let variance = squares * size / (size - 1.0).max(1.0) / (words * words);
    if rate >= 1.0 {
        // Insertions can take it past 1, where it is no share.
        return ((rate - Z * libm::sqrt(variance)).max(0.0), rate + Z * libm::sqrt(variance));
    }
    of_share(rate, if variance > 0.0 { words.min(rate * (1.0 - rate) / variance) } else { words })
}

#[test]
fn intervals_have_the_textbook_values_and_widen_with_bunching() {
    let rounded = |(low, high): (f64, f64)| [low, high].map(|end| (end * 1e4).round() / 1e4);
    assert_eq!(rounded(of_share(0.1, 100.0)), [0.0552, 0.1744]);
    assert_eq!(rounded(of_share(0.0, 20.0)), [0.0, 0.1611]);
    assert_eq!(rounded(of_error_rate(&[(1.0, 10.0); 10])), [0.0552, 0.1744]);
    let bunched = [&[(10.0, 10.0)][..], &[(0.0, 10.0); 9]].concat();
    assert_eq!(rounded(of_error_rate(&bunched)), rounded(of_share(0.1, 9.0)));
}
