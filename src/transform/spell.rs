//! Builds a lexicon transducer by spelling a grammar's words in the tokens of an acoustic model.
//!
//! A topology is the transducer T, such as the CTC topology, that reads one label for each frame
//! and writes tokens (letters or word pieces). A separator is a token that marks the boundary
//! between words, such as `|`.

use super::label_map::omitted_words_warning;
use super::segment::{Case, Segmenter};
use super::tokens::TokenInventory;
use crate::error::format_first_few;
use crate::fst::{
    BoundaryMarking, Fst, Side, WORD_START, WordLoop, auxiliary_numbers, is_unspaced,
    normalised_name,
};
use crate::{Error, Result};

/// Returns the lexicon L that maps the tokens that `topology` writes to the words that `grammar`
/// reads.
///
/// With word pieces, L accepts every segmentation of a word. If the tokens include a separator, L
/// requires it between words, but not after the last word. Next to a script that is written
/// without spaces, such as Chinese, a separator or a `▁` is optional. A word that cannot be spelled
/// as it is written is tried in lower case and in upper case.
///
/// A warning counts the words that cannot be spelled. Fails if no word can be spelled.
///
/// ```
/// use tropiscope::{fst::Fst, transform::spell};
/// let topology = Fst::ctc(&["a".into(), "b".into()], 0)?;
/// let grammar = Fst::read(b"0 0 ab ab\n0 0 ac ac\n0", &Default::default())?;
/// let lexicon = spell(&grammar, &topology)?;
/// assert_eq!(lexicon.to_text(), "0\t1\ta\tab\t0\n0\n1\t0\tb\t<eps>\t0\n");
/// assert!(lexicon.warnings()[0].contains("“ac”"));
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn spell(grammar: &Fst, topology: &Fst) -> Result<Fst> {
    let tokens = TokenInventory::from_topology(topology);
    let words = grammar.inputs();
    let mut spellings = Vec::new();
    let mut omitted_words = Vec::new();
    let mut num_case_changes = 0;
    let used_words = grammar.labels_used(Side::Input);
    let mut segmenter = Segmenter::new(&tokens);
    segmenter.allows_unmarked_start = match tokens.marking {
        BoundaryMarking::Plain | BoundaryMarking::JoinsNext => false,
        // The first word of a text has no space before it.
        BoundaryMarking::ByteLevel => true,
        BoundaryMarking::WordStart | BoundaryMarking::Continuation => {
            let mut names = used_words.iter().map(|&word| words.name(word));
            names.any(|name| name.ends_with(is_unspaced) && segmenter.spell(name).is_some())
        }
    };
    for word in used_words {
        match segmenter.spell(words.name(word)) {
            Some((text, case)) => {
                if case == Case::Changed {
                    num_case_changes += 1;
                }
                // Boundaries may be optional, so only the letters can tell two spellings apart.
                let letters = normalised_name(&text).replace([' ', '|', WORD_START], "");
                spellings.push((word, letters));
            }
            None => omitted_words.push(words.name(word)),
        }
    }
    if spellings.is_empty() {
        return Err(Error::Mismatch(format!(
            "No word can be spelled in the tokens. The words are {}, and the tokens {}. If those are phones, a lexicon is needed.",
            format_first_few(omitted_words),
            format_first_few(tokens.names()),
        )));
    }
    // A spelling that equals another, or is a prefix of another, must end in an auxiliary symbol (a
    // disambiguation symbol such as `#1`).
    let auxiliary_symbols =
        auxiliary_numbers(&Vec::from_iter(spellings.iter().map(|(_, text)| text.as_bytes())));
    let mut lexicon = WordLoop::new(tokens.separator, segmenter.allows_unmarked_start);
    for (&(word, _), auxiliary) in spellings.iter().zip(auxiliary_symbols) {
        // Segmenting each word again costs less than storing the pieces of all the words.
        let name = words.name(word);
        segmenter.spell(name);
        lexicon.add(word, &segmenter.pieces, 0.0, auxiliary, name.ends_with(is_unspaced))?;
    }
    let case_warning = (num_case_changes > 0).then(|| {
        format!("The letter case of {num_case_changes} of the words was changed, so that the tokens can spell them.")
    });
    let new_warnings = [
        omitted_words_warning(omitted_words, "that cannot be spelled in the tokens"),
        case_warning,
    ];
    let warnings = grammar.warnings().iter().cloned().chain(new_warnings.into_iter().flatten());
    Ok(lexicon.finish(tokens.symbols, grammar.0.inputs.clone()).with_warnings(warnings))
}
