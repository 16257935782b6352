//! What the numbers in a table suggest about it.

use crate::decode::ScoreKind;
use crate::format::table::Table;
use crate::tropical::INF;

const ROWS_JUDGED: usize = 2000;

/// The kind in which each of these lines is a probability distribution, if there is one.
fn as_distributions<Line: Iterator<Item = f64>>(
    lines: impl Iterator<Item = Line> + Clone,
) -> Option<ScoreKind> {
    type ToProbability = fn(f64) -> f64;
    let probability: [(ScoreKind, ToProbability); 3] = [
        (ScoreKind::Prob, |value| if value < 0.0 { INF } else { value }),
        (ScoreKind::Loglike, libm::exp),
        (ScoreKind::Cost, |cost| libm::exp(-cost)),
    ];
    let sums_to_one = |(_, convert): &(_, fn(f64) -> f64)| {
        lines.clone().all(|line| (line.map(convert).sum::<f64>() - 1.0).abs() < 0.02)
    };
    probability.into_iter().find(sums_to_one).map(|(kind, _)| kind)
}

fn rows(table: &Table) -> impl Iterator<Item = &[f64]> + Clone {
    table.values.chunks(table.columns.max(1)).take(ROWS_JUDGED)
}

/// The kind in which each row is a probability distribution, if there is one.
pub(crate) fn normalised_kind(table: &Table) -> Option<ScoreKind> {
    // Padding is often all zeros.
    let filled = rows(table).filter(|row| row.iter().any(|&value| value != 0.0));
    filled.clone().next().and_then(|_| as_distributions(filled.map(|row| row.iter().copied())))
}

pub(crate) fn has_distributions_down_columns(table: &Table) -> bool {
    let column = |first: usize| table.values[first..].iter().step_by(table.columns).copied();
    table.columns > 1
        && table.rows() > 1
        && as_distributions((0..table.columns.min(ROWS_JUDGED)).map(column)).is_some()
        && normalised_kind(table).is_none()
}

/// Where the scores came from, as far as that tells their kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Maker {
    Kaldi,
    Network,
    Unknown,
}

/// For rows that are not distributions.
pub(crate) fn kind_by_signs(table: &Table, maker: Maker) -> ScoreKind {
    let values = || rows(table).flatten().copied();
    let (has_negative, has_positive) = (values().any(|v| v < 0.0), values().any(|v| v > 0.0));
    match (has_negative, has_positive, maker) {
        (true, false, _) | (true, true, Maker::Kaldi) => ScoreKind::Loglike,
        (true, true, _) if values().any(|value| value == INF) => ScoreKind::Cost,
        (true, true, _) | (false, true, Maker::Network) => ScoreKind::Logit,
        (false, ..) => ScoreKind::Cost,
    }
}

/// The column that wins each frame.
pub(crate) fn winners(table: &Table, kind: ScoreKind) -> Vec<usize> {
    let sign = if kind == ScoreKind::Cost { 1.0 } else { -1.0 };
    let winner =
        |row: &[f64]| (0..row.len()).min_by(|&a, &b| (sign * row[a]).total_cmp(&(sign * row[b])));
    rows(table).filter_map(winner).collect()
}
