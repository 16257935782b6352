//! Writes the results of a sweep over a test set as CSV. A sweep decodes at a range of values of
//! one parameter: the beam θ, max-active κ or the acoustic scale. Its *plan* holds that parameter
//! and the values. A *curve* is one machine that is decoded at every value, perhaps with a
//! controller that picks θ in each frame. Survivors are the states that pruning keeps.

use super::csv::text_cell;
use crate::format::numeral::format_exact;
use crate::tune::SweepParameter;
use crate::tune::test_set::{SweepResults, Verdict};

/// Returns the heading of the column that holds the swept parameter's values.
fn parameter_column(parameter: SweepParameter) -> &'static str {
    match parameter {
        SweepParameter::THETA => "theta",
        SweepParameter::KAPPA => "kappa",
        SweepParameter::Scale => "scale",
    }
}

/// Returns the cell for an utterance's kinds of error. In a search error, pruning gave a worse
/// result than the reference decode, which is unpruned or very wide. In a model error, even the
/// reference decode's words differ from the transcript.
fn verdict_cell(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Right => "right",
        Verdict::Search => "search",
        Verdict::Model => "model",
        Verdict::Both => "both",
    }
}

/// Returns the cell for a count, which is empty if there is no count.
fn count_cell(count: Option<usize>) -> String {
    count.map(|count| count.to_string()).unwrap_or_default()
}

fn words_cell<'a>(words: impl Iterator<Item = &'a str>) -> String {
    text_cell(&Vec::from_iter(words).join(" "))
}

impl SweepResults {
    /// Returns a table with a row for each curve and each value. `error_rate_low` and
    /// `error_rate_high` are the ends of the word error rate's 95% confidence interval. `unit`
    /// says whether `words` and the errors count words or characters.
    pub fn curves_csv(&self, curve_names: &[String]) -> String {
        let mut csv = format!(
            "curve,{},utterances,words,word_errors,error_rate,error_rate_low,error_rate_high,search_errors,survivors,survivors_per_frame,substitutions,deletions,insertions,unit\n",
            parameter_column(self.plan.parameter)
        );
        let summary = self.summary();
        for (name, curve) in curve_names.iter().zip(&summary.curves) {
            for row in &curve.rows {
                let (error_rate_low, error_rate_high) = row.error_rate_interval;
                let numbers = [
                    row.value,
                    summary.utterances as f64,
                    row.words as f64,
                    row.word_errors as f64,
                    row.error_rate,
                    error_rate_low,
                    error_rate_high,
                    row.search_errors as f64,
                    row.survivors,
                    row.survivors_per_frame,
                    row.substitutions as f64,
                    row.deletions as f64,
                    row.insertions as f64,
                ];
                let numbers = numbers.map(format_exact).join(",");
                csv += &format!("{},{numbers},{}\n", text_cell(name), summary.unit_name);
            }
        }
        csv
    }

    /// Returns a table with a row for each value and each utterance. It covers only the first
    /// curve, because the sweep keeps only that curve's decoded words.
    ///
    /// For a search error, `lost_at` is the first frame in which the reference decode's path has no
    /// survivor. Every θ from `safe_theta` up keeps that path.
    pub fn utterances_csv(&self) -> String {
        let mut csv = format!(
            "{},utterance,frames,verdict,word_errors,lost_at,safe_theta,survivors_per_frame,transcript,output,substitutions,deletions,insertions\n",
            parameter_column(self.plan.parameter)
        );
        for (value_index, &value) in self.plan.values.iter().enumerate() {
            for row in self.utterance_rows(value_index) {
                let has_transcript = row.word_errors.is_some();
                // `pairs` aligns the decoded words with the transcript, or with themselves if there
                // is none.
                let transcript = row.pairs.iter().filter_map(|pair| pair.reference.as_deref());
                let hypothesis = row.pairs.iter().filter_map(|pair| pair.hypothesis.as_deref());
                let cells = [
                    format_exact(value),
                    text_cell(&row.name),
                    row.frames.to_string(),
                    verdict_cell(row.verdict).into(),
                    count_cell(row.word_errors),
                    count_cell(row.lost_at_frame),
                    format_exact(row.safe_theta),
                    format_exact(row.survivors_per_frame),
                    if has_transcript { words_cell(transcript) } else { String::new() },
                    words_cell(hypothesis),
                    count_cell(has_transcript.then_some(row.edits.substitutions)),
                    count_cell(has_transcript.then_some(row.edits.deletions)),
                    count_cell(has_transcript.then_some(row.edits.insertions)),
                ];
                csv += &(cells.join(",") + "\n");
            }
        }
        csv
    }
}
