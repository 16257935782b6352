//! Heuristics that infer from a score matrix's numbers what they are (probabilities,
//! log-likelihoods, logits or costs), and whether the matrix is transposed.

use crate::decode::ScoreKind;
use crate::format::table::Table;
use crate::tropical::INF;

/// The heuristics look at no more than this many rows, or this many columns when they test for a
/// transposed matrix.
const MAX_SAMPLED_ROWS: usize = 2000;

/// Returns the kind of score under which every one of `vectors` sums to 1 as probabilities, within
/// 0.02. Returns `None` if there is no such kind.
fn distribution_kind<Vector: Iterator<Item = f64>>(
    vectors: impl Iterator<Item = Vector> + Clone,
) -> Option<ScoreKind> {
    type ToProbability = fn(f64) -> f64;
    let conversions: [(ScoreKind, ToProbability); 3] = [
        // A negative number is no probability, so it is made to spoil the sum.
        (ScoreKind::Prob, |value| if value < 0.0 { INF } else { value }),
        (ScoreKind::Loglike, libm::exp),
        (ScoreKind::Cost, |cost| libm::exp(-cost)),
    ];
    let sums_to_one = |(_, convert): &(_, fn(f64) -> f64)| {
        vectors.clone().all(|vector| (vector.map(convert).sum::<f64>() - 1.0).abs() < 0.02)
    };
    conversions.into_iter().find(sums_to_one).map(|(kind, _)| kind)
}

/// Returns the rows that the heuristics look at.
fn sampled_rows(table: &Table) -> impl Iterator<Item = &[f64]> + Clone {
    table.values.chunks(table.columns.max(1)).take(MAX_SAMPLED_ROWS)
}

/// Returns the kind of score under which every row is a probability distribution, if there is one.
pub(crate) fn normalised_kind(table: &Table) -> Option<ScoreKind> {
    // Rows of zeros are skipped, because they are often padding.
    let nonzero_rows = sampled_rows(table).filter(|row| row.iter().any(|&value| value != 0.0));
    // With no rows left, every kind would fit.
    nonzero_rows.clone().next()?;
    distribution_kind(nonzero_rows.map(|row| row.iter().copied()))
}

/// Returns whether the columns are probability distributions and the rows are not, which suggests
/// that the matrix is transposed.
pub(crate) fn has_distributions_down_columns(table: &Table) -> bool {
    let column = |first: usize| table.values[first..].iter().step_by(table.columns).copied();
    table.columns > 1
        && table.rows() > 1
        && distribution_kind((0..table.columns.min(MAX_SAMPLED_ROWS)).map(column)).is_some()
        && normalised_kind(table).is_none()
}

/// What produced the scores, as far as that helps to infer their kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ScoreProducer {
    /// Kaldi, whose log-likelihoods can have either sign.
    Kaldi,
    /// A neural network, whose unnormalised outputs are logits.
    Network,
    Unknown,
}

/// Guesses the kind of score from the numbers' signs, for a matrix whose rows are not
/// distributions.
pub(crate) fn kind_by_signs(table: &Table, producer: ScoreProducer) -> ScoreKind {
    let values = || sampled_rows(table).flatten().copied();
    let (has_negative, has_positive) = (values().any(|v| v < 0.0), values().any(|v| v > 0.0));
    match (has_negative, has_positive, producer) {
        (true, false, _) | (true, true, ScoreProducer::Kaldi) => ScoreKind::Loglike,
        // Only a cost can be +∞.
        (true, true, _) if values().any(|value| value == INF) => ScoreKind::Cost,
        (true, true, _) | (false, true, ScoreProducer::Network) => ScoreKind::Logit,
        (false, ..) => ScoreKind::Cost,
    }
}

/// Returns the kind of one file in a set whose first file is of the kind `usual`.
pub(crate) fn kind_in_set(table: &Table, is_kaldi: bool, usual: ScoreKind) -> ScoreKind {
    let are_fractions = || sampled_rows(table).flatten().all(|value| (0.0..=1.0).contains(value));
    normalised_kind(table).unwrap_or_else(|| match usual {
        ScoreKind::Loglike if is_kaldi => usual,
        ScoreKind::Prob if are_fractions() => usual,
        _ if is_kaldi => kind_by_signs(table, ScoreProducer::Kaldi),
        ScoreKind::Logit => kind_by_signs(table, ScoreProducer::Network),
        _ => kind_by_signs(table, ScoreProducer::Unknown),
    })
}

/// Returns the best-scoring column of each frame that is looked at.
pub(crate) fn best_columns(table: &Table, kind: ScoreKind) -> Vec<usize> {
    let sign = if kind == ScoreKind::Cost { 1.0 } else { -1.0 };
    let best_column =
        |row: &[f64]| (0..row.len()).min_by(|&a, &b| (sign * row[a]).total_cmp(&(sign * row[b])));
    sampled_rows(table).filter_map(best_column).collect()
}
