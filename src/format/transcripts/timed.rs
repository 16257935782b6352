//! Reads transcripts that have times beside their words, and drops the times.
//!
//! ```text
//! utt1 A spk1 0.00 1.25 <o,f0,male> the cat     NIST's STM
//! utt1 A 0.00 0.40 the 0.98                     NIST's CTM
//! 0 3000 the                                    TIMIT's and HTK's label files
//! ```
//!
//! An HTK master label file (MLF) has many label files, each under its quoted name.

use crate::format::text;

fn is_time(field: &str) -> bool {
    field.starts_with(|c: char| c.is_ascii_digit()) && field.parse::<f64>().is_ok()
}

/// Returns the words of one utterance's label file, if each line has a start, an end and words.
pub(crate) fn read_labels(labels: &str) -> Option<String> {
    let words_of = |(_, line)| match Vec::from_iter(text::fields(line))[..] {
        // A transcript such as “1 2 three” begins with numbers too. So an end time must have at
        // least three characters.
        [start, end, word, ref rest @ ..]
            if is_time(start) && is_time(end) && end.len() > 2 && !is_time(word) =>
        {
            // HTK puts a score after the word.
            let is_scored = rest.first().is_some_and(|field| field.parse::<f64>().is_ok());
            Some(if is_scored { word.into() } else { [&[word], rest].concat().join(" ") })
        }
        _ => None,
    };
    text::lines(labels).map(words_of).collect::<Option<Vec<_>>>().map(|words| words.join(" "))
}

/// Returns each key with its words, if the text is an MLF, an STM or a CTM file.
pub(super) fn read(text: &str) -> Option<Vec<(&str, String)>> {
    match text.trim_start().strip_prefix("#!MLF!#") {
        Some(label_files) => Some(read_master_label_file(label_files)),
        None => read_nist(text),
    }
}

fn read_master_label_file(text: &str) -> Vec<(&str, String)> {
    let mut entries = Vec::<(&str, String)>::new();
    let mut is_inside = false;
    for line in text::lines(text).map(|(_, line)| line.trim()) {
        match entries.last_mut() {
            _ if line == "." => is_inside = false,
            Some((_, words)) if is_inside => {
                *words += &format!(" {}", read_labels(line).as_deref().unwrap_or(line));
            }
            _ => {
                entries.push((line.trim_matches('"').trim_start_matches("*/"), String::new()));
                is_inside = true;
            }
        }
    }
    entries
}

/// Reads an STM or a CTM file. The consecutive lines of one recording make one transcript.
fn read_nist(text: &str) -> Option<Vec<(&str, String)>> {
    let are_times = |start: &str, end: &str| is_time(start) && is_time(end) && end.contains('.');
    let mut entries = Vec::<(&str, String)>::new();
    for (_, line) in text::lines(text).filter(|(_, line)| !line.starts_with(";;")) {
        let fields = Vec::from_iter(text::fields(line));
        let words = match fields[..] {
            [_, channel, ..] if channel.len() > 1 => return None,
            // This is an STM line with a label, such as `<o,f0,male>`.
            [_, _, _, start, end, label, ..]
                if are_times(start, end) && label.starts_with('<') && label.contains(',') =>
            {
                &fields[6..]
            }
            // This is a CTM line, which may end with a confidence.
            [_, _, start, length, word, ..]
                if are_times(start, length) && fields.len() < 7 && !are_times(length, word) =>
            {
                &fields[4..5]
            }
            // This is an STM line without a label.
            [_, _, _, start, end, ..] if are_times(start, end) => &fields[5..],
            _ => return None,
        };
        match entries.last_mut().filter(|(key, _)| *key == fields[0]) {
            Some((_, earlier)) => *earlier += &format!(" {}", words.join(" ")),
            None => entries.push((fields[0], words.join(" "))),
        }
    }
    Some(entries).filter(|entries| !entries.is_empty())
}
