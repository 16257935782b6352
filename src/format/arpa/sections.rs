//! Follows the outline of an ARPA file: any text before `\data\`, the header, a section for each
//! order, and `\end\`. Both readers of n-grams share it.

use super::header::{add_count, is_data_header};
use crate::error::excerpt;
use crate::format::{numeral, text};
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Sections {
    /// The number of n-grams of each order that the header declares, starting with the unigrams.
    pub declared_counts: Vec<usize>,
    /// The number of n-grams that have been read in each section so far.
    counts: Vec<usize>,
    has_begun: bool,
    has_ended: bool,
    /// The number of the first line after `\end\`.
    line_after_end: Option<u32>,
    /// The first line whose n-gram was left out, and the number of such lines.
    orphans: Option<(u32, usize)>,
}

impl Sections {
    /// Returns the order of the section that is being read, or 0 outside the sections.
    #[inline(always)]
    pub fn order(&self) -> usize {
        if self.has_ended { 0 } else { self.counts.len() }
    }

    /// Counts one n-gram of the current section.
    #[inline(always)]
    pub fn count_ngram(&mut self) {
        if let Some(count) = self.counts.last_mut() {
            *count += 1;
        }
    }

    /// Records that the n-gram on a line was left out, because its history is not in the model.
    pub fn add_orphan(&mut self, line_number: u32) {
        self.orphans.get_or_insert((line_number, 0)).1 += 1;
    }

    /// Reads a line that is not blank. If it is an n-gram, this counts it and returns its fields: a
    /// logarithm, the words, and perhaps a back-off weight.
    pub fn read_line<'a>(&mut self, line: &'a str, number: u32) -> Result<Option<Vec<&'a str>>> {
        let trimmed = line.trim_matches(text::is_inline_space);
        if !self.has_begun {
            self.has_begun = is_data_header(line);
        } else if self.has_ended {
            self.line_after_end.get_or_insert(number);
        } else if trimmed.eq_ignore_ascii_case("\\end\\") {
            self.has_ended = true;
        } else if trimmed.starts_with('\\') {
            self.check_heading(trimmed, number)?;
            self.counts.push(0);
        } else if self.counts.is_empty() {
            add_count(&mut self.declared_counts, trimmed, number)?;
        } else {
            self.count_ngram();
            return self.fields_of(line, number).map(Some);
        }
        Ok(None)
    }

    fn fields_of<'a>(&self, line: &'a str, number: u32) -> Result<Vec<&'a str>> {
        let mut fields = Vec::from_iter(text::strict_fields(line));
        // A no-break space is part of a word. But a model that was pasted from a web page may have
        // it as a separator, and then the line begins with no number.
        if fields.len() < 2 || numeral::parse(fields[0]).is_none() {
            fields = text::fields(line).collect();
        }
        let order = self.order();
        if (order + 1..=order + 2).contains(&fields.len()) {
            return Ok(fields);
        }
        let words = if order == 1 { "a word".into() } else { format!("{order} words") };
        let found = excerpt(&fields.join(" "));
        let message =
            format!("Expected a logarithm, {words} and perhaps a back-off weight, not “{found}”.");
        Err(Error::syntax_at(number, message))
    }

    /// Fails unless `line` is the heading of the next section, such as `\2-grams:`.
    fn check_heading(&self, line: &str, number: u32) -> Result<()> {
        let order = self.counts.len() + 1;
        let expected = match order <= self.declared_counts.len() {
            true => format!("\\{order}-grams:"),
            false if order == 1 => "ngram 1=…".into(),
            false => "\\end\\".into(),
        };
        if line.eq_ignore_ascii_case(&expected) {
            return Ok(());
        }
        Err(Error::syntax_at(number, format!("Expected “{expected}”, not “{}”.", excerpt(line))))
    }

    /// Compares the numbers of n-grams read with those in the header. A mismatch is a warning,
    /// unless n-grams are missing and so is `\end\`, which means that the file is truncated. Also
    /// warns of skipped lines, and fails if the model has no words.
    pub fn finish(&self, num_words: usize, warnings: &mut Vec<String>) -> Result<()> {
        if !self.has_begun {
            return Err(Error::syntax("This is no ARPA model: it has no “\\data\\” line."));
        }
        if let Some(line) = self.line_after_end {
            warnings.push(format!("Line {line}: what follows “\\end\\” was ignored."));
        }
        for (order, &declared) in (1..).zip(&self.declared_counts) {
            let count = self.counts.get(order - 1).copied().unwrap_or(0);
            let tally = format!("It promises {declared} {order}-grams and has {count}.");
            if count < declared && !self.has_ended {
                return Err(Error::syntax(format!("The language model is cut short. {tally}")));
            } else if count != declared {
                warnings.push(format!("The language model's header is wrong. {tally}"));
            }
        }
        if let Some((line, count)) = self.orphans {
            warnings.push(format!(
                "Line {line}: this n-gram's history is not in the model. It was left out, with {} like it.",
                count - 1
            ));
        }
        if num_words == 0 {
            return Err(Error::syntax("The language model has no words."));
        }
        Ok(())
    }
}

/// Parses a base-10 logarithm. NaN is an error, and so is 1e90 or more, which no real model has.
pub(super) fn parse_logarithm(field: &str, line: u32) -> Result<f64> {
    numeral::parse(field).filter(|&log| log < 1e90).ok_or_else(|| {
        Error::syntax_at(line, format!("Expected a logarithm, not “{}”.", excerpt(field)))
    })
}
