//! A sweep over a test set as CSV.

use super::csv::text_cell;
use crate::format::numeral::exact;
use crate::tune::test_set::Tally;
use crate::tune::word_errors::WordPair;

impl Tally {
    fn varied_column(&self) -> &'static str {
        ["theta", "kappa", "scale"][self.plan.varied as usize]
    }

    /// A row for each curve and value. `names` are the curves'.
    pub fn curves_csv(&self, names: &[String]) -> String {
        let mut csv = format!(
            "curve,{},utterances,words,word_errors,error_rate,error_rate_low,error_rate_high,search_errors,survivors,survivors_per_frame\n",
            self.varied_column()
        );
        let summary = self.summary();
        for (name, curve) in names.iter().zip(&summary.curves) {
            for row in &curve.rows {
                let counts =
                    [summary.utterances, row.words, row.word_errors].map(|count| count as f64);
                let rates = [row.error_rate, row.error_range.0, row.error_range.1];
                let work = [row.search_errors as f64, row.survivors, row.survivors_per_frame];
                let numbers = [&[row.value][..], &counts, &rates, &work].concat();
                let cells = Vec::from_iter(numbers.into_iter().map(exact));
                csv += &format!("{},{}\n", text_cell(name), cells.join(","));
            }
        }
        csv
    }

    /// A row for each value and utterance of the first curve.
    pub fn utterances_csv(&self) -> String {
        let mut csv = format!(
            "{},utterance,frames,verdict,word_errors,lost_at,safe_theta,survivors_per_frame,transcript,output\n",
            self.varied_column()
        );
        let count = |count: Option<usize>| count.map(|count| count.to_string()).unwrap_or_default();
        for (at, &value) in self.plan.values.iter().enumerate() {
            for row in self.utterances(at) {
                let words = |side: fn(&WordPair) -> Option<&str>| {
                    text_cell(&Vec::from_iter(row.pairs.iter().filter_map(side)).join(" "))
                };
                let cells = [
                    exact(value),
                    text_cell(&row.name),
                    row.frames.to_string(),
                    ["right", "search", "model", "both"][row.verdict as usize].into(),
                    count(row.word_errors),
                    count(row.lost_at),
                    exact(row.safe_theta),
                    exact(row.survivors_per_frame),
                    row.word_errors.map(|_| words(|pair| pair.said.as_deref())).unwrap_or_default(),
                    words(|pair| pair.heard.as_deref()),
                ];
                csv += &(cells.join(",") + "\n");
            }
        }
        csv
    }
}
