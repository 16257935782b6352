//! Chooses among the vocabularies of a file that has one for each language, as the `vocab.json` of
//! Meta's MMS models does.

use super::ctc_columns::{CtcColumns, CtcOptions};
use super::vocabulary::Vocabulary;
use crate::error::{excerpt, format_first_few};
use crate::{Error, Result};

impl Vocabulary {
    /// Returns whether the file has several languages, and this is one of them.
    pub(crate) fn has_language(&self, language: &str) -> bool {
        self.languages.iter().any(|(name, _)| name == language)
    }

    /// Assigns the columns in the language that the options name, or else in the one that fits the
    /// number of columns best. Fails if different vocabularies fit equally well.
    pub(super) fn assign_in_language(&self, options: &CtcOptions) -> Result<CtcColumns> {
        let known = || format_first_few(self.languages.iter().map(|(name, _)| name.as_str()));
        if let Some(chosen) = &options.language {
            let Some((_, vocabulary)) = self.languages.iter().find(|(name, _)| name == chosen)
            else {
                let found = format!("“{}”", excerpt(chosen));
                return Err(Error::invalid_option(
                    "The language",
                    format!("one of {}", known()),
                    found,
                ));
            };
            return vocabulary.assign_tokens(options);
        }
        let mut fitting = Vec::new();
        let mut option_error = None;
        for (name, vocabulary) in &self.languages {
            match vocabulary.assign_tokens(options) {
                Ok(assigned) => fitting.push((name.as_str(), assigned)),
                Err(error @ Error::InvalidOption { .. }) => option_error = Some(error),
                Err(_) => {}
            }
        }
        let fewest = fitting.iter().map(|(_, assigned)| assigned.num_unnamed_columns).min();
        fitting.retain(|(_, assigned)| Some(assigned.num_unnamed_columns) == fewest);
        if fitting.iter().any(|(_, assigned)| assigned.tokens != fitting[0].1.tokens) {
            return Err(Error::Ambiguous(format!(
                "The vocabularies of {} languages could be meant: {}. Choose one. The page has a Language menu beside the model, and the command line has --language.",
                fitting.len(),
                format_first_few(fitting.iter().map(|&(name, _)| name))
            )));
        }
        let Some((name, mut assigned)) = fitting.into_iter().next() else {
            return Err(option_error.unwrap_or(Error::Mismatch(format!(
                "The scores have {} columns, which fits the vocabulary of none of the languages {}.",
                options.columns.unwrap_or(0),
                known()
            ))));
        };
        assigned.warnings.push(format!(
            "The file has vocabularies for {} languages. That of “{}” was taken, because its size fits the scores.",
            self.languages.len(),
            excerpt(name)
        ));
        Ok(assigned)
    }
}
