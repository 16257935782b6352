//! Reads the header of an ARPA model, which declares how many n-grams the model has of each order.
//!
//! ```text
//! \data\
//! ngram 1=200
//! ngram 2=1500
//! ```

use crate::error::excerpt;
use crate::format::{container, text, unsupported};
use crate::{Error, Result, limits};

/// The number of unpacked bytes in which [`check_head`] looks for the header.
const HEAD_BYTES: usize = 1 << 16;

/// Returns whether a line is the `\data\` line with which an ARPA model begins.
pub(crate) fn is_data_header(line: &str) -> bool {
    line.trim_matches(text::is_inline_space).eq_ignore_ascii_case("\\data\\")
}

/// Parses a header line such as `ngram 2=1500`, and appends its count to those of the lower orders.
/// Fails if the counts add up to more than the limit.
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
    let total = counts.iter().fold(0, |sum, &count| count.saturating_add(sum));
    limits::ARCS.check(total).map_err(|error| {
        Error::Limit(format!(
            "The language model has at least {total} n-grams, and each needs an arc. {error} \
             Prune the model, or use one of a lower order."
        ))
    })
}

/// Fails if a file's first bytes show a language model that has too many n-grams, or is not in the
/// ARPA format. The file may be gzipped, and only its head is unpacked.
pub(crate) fn check_head(bytes: &[u8]) -> Result<()> {
    let head = container::gunzip_head(bytes, HEAD_BYTES);
    unsupported::reject_by_head(&head)?;
    let head = String::from_utf8_lossy(&head[..head.len().min(HEAD_BYTES)]).replace('\r', "\n");
    let mut lines = text::lines(&head).skip_while(|(_, line)| !is_data_header(line)).skip(1);
    let mut counts = Vec::new();
    match lines.try_for_each(|(number, line)| add_count(&mut counts, line, number)) {
        Err(error @ Error::Limit(_)) => Err(error),
        // The counts end at the first line that is not one. The full reader judges that line.
        _ => Ok(()),
    }
}
