//! Reads the header of an ARPA model, which declares how many n-grams the model has of each order.
//!
//! ```text
//! \data\
//! ngram 1=200
//! ngram 2=1500
//! ```

use crate::error::excerpt;
use crate::format::{ByteSource, container, text, unsupported};
use crate::fst::ngram_table::NGramTable;
use crate::{Error, Result, limits, memory};

/// The number of unpacked bytes in which [`check_head`] looks for the header.
const HEAD_BYTES: usize = 1 << 16;
/// The most n-grams in a model that a recogniser builds into its graph.
const MAX_SMALL_NGRAMS: usize = 500_000;

/// Returns whether a line is the `\data\` line with which an ARPA model begins.
pub(crate) fn is_data_header(line: &str) -> bool {
    line.trim_matches(text::is_inline_space).eq_ignore_ascii_case("\\data\\")
}

/// Parses a header line such as `ngram 2=1500`, and appends its count to those of the lower orders.
pub(super) fn add_count(counts: &mut Vec<usize>, line: &str, line_number: u32) -> Result<()> {
    let order = counts.len() + 1;
    let without_spaces = line.to_lowercase().replace(text::is_inline_space, "");
    let count = without_spaces
        .strip_prefix(&format!("ngram{order}="))
        .and_then(|count| count.parse::<u64>().ok());
    let Some(count) = count else {
        let found = excerpt(line);
        return Err(Error::syntax_at(
            line_number,
            format!("Expected “ngram {order}=” and a count, or “\\1-grams:”, not “{found}”."),
        ));
    };
    counts.push(count.try_into().unwrap_or(usize::MAX));
    Ok(())
}

/// What a language model is read for.
#[derive(Clone, Copy)]
pub(crate) enum Use {
    /// It becomes an acceptor, with an arc for each n-gram.
    AsMachine,
    /// It is applied during the search.
    DuringSearch,
}

fn total_of(counts: &[usize]) -> usize {
    counts.iter().fold(0, |sum, &count| count.saturating_add(sum))
}

/// Fails if a model with these counts is too large to be applied during the search.
pub(super) fn check_store_size(counts: &[usize]) -> Result<()> {
    let total = total_of(counts);
    let tables = counts.iter().zip(1..).skip(1);
    let bytes = tables.map(|(&count, order)| NGramTable::bytes_for(count, order == counts.len()));
    let reason = match limits::NGRAMS.check(total) {
        Err(error) => error.to_string(),
        Ok(()) if memory::check_budget(bytes.sum()).is_ok() => return Ok(()),
        Ok(()) => "They do not fit in the page's memory, but the command line takes more.".into(),
    };
    Err(Error::Limit(format!(
        "The language model has {total} n-grams. {reason} Prune the model, for example with the \
         option --prune of KenLM's lmplz, or with SRILM's ngram -prune 1e-8."
    )))
}

/// Returns the counts in the header of a file, given its first bytes. The file may be gzipped.
fn declared_counts(unpacked_head: &[u8]) -> Vec<usize> {
    let head = &unpacked_head[..unpacked_head.len().min(HEAD_BYTES)];
    let head = String::from_utf8_lossy(head).replace('\r', "\n");
    let mut lines = text::lines(&head).skip_while(|(_, line)| !is_data_header(line)).skip(1);
    let mut counts = Vec::new();
    // The counts end at the first line that is not one. The full reader judges that line.
    let _ = lines.try_for_each(|(number, line)| add_count(&mut counts, line, number));
    counts
}

/// Returns whether a file's header declares so many n-grams that the model is best applied during
/// the search.
pub(crate) fn is_large(source: &dyn ByteSource) -> bool {
    source.read_up_to(0, HEAD_BYTES).is_ok_and(|head| {
        total_of(&declared_counts(&container::gunzip_head(&head, HEAD_BYTES))) > MAX_SMALL_NGRAMS
    })
}

/// Fails if a file's first bytes show a language model that has too many n-grams, or is not in the
/// ARPA format. The file may be gzipped, and only its head is unpacked.
pub(crate) fn check_head(bytes: &[u8], purpose: Use) -> Result<()> {
    let head = container::gunzip_head(bytes, HEAD_BYTES);
    unsupported::reject_by_head(&head)?;
    let counts = declared_counts(&head);
    let total = total_of(&counts);
    match purpose {
        Use::DuringSearch => check_store_size(&counts),
        Use::AsMachine => limits::ARCS.check(total).map_err(|error| {
            Error::Limit(format!(
                "The language model has at least {total} n-grams, and each needs an arc. {error} \
                 Prune the model, or open it with tokens or a lexicon to apply it during the search."
            ))
        }),
    }
}
