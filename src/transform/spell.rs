//! A lexicon made by spelling words out in a topology's tokens.

use super::labels::left_out;
use super::tokens::{Case, Tokens};
use crate::error::some_of;
use crate::fst::{Fst, Side, WordLoop, auxiliaries};
use crate::{Error, Result};

/// The lexicon L for the words that `grammar` reads, in the tokens that `topology` writes.
///
/// Word pieces spell a word in every way that they can. If the tokens have a separator, it stands
/// between words, and the last word needs none. A word is spelled in another case if only that can
/// be done. Those that cannot be spelled are counted in a warning, and it fails if that is all.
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
    let (tokens, words) = (Tokens::written_by(topology), grammar.inputs());
    let (mut spelled, mut unspelled, mut recased) = (Vec::new(), Vec::new(), 0);
    let mut pieces = Vec::new();
    for word in grammar.labels_used(Side::Input) {
        match tokens.spell(words.name(word), &mut pieces) {
            Some((text, case)) => {
                recased += usize::from(case == Case::Changed);
                spelled.push((word, text));
            }
            None => unspelled.push(words.name(word)),
        }
    }
    if spelled.is_empty() {
        return Err(Error::Mismatch(format!(
            "No word can be spelled in the tokens. The words are {}, and the tokens {}. If those are phones, a lexicon is needed.",
            some_of(unspelled),
            some_of(tokens.names()),
        )));
    }
    let numbers = auxiliaries(&Vec::from_iter(spelled.iter().map(|(_, text)| text.as_bytes())));
    let mut lexicon = WordLoop::new(tokens.separator);
    for (&(word, _), auxiliary) in spelled.iter().zip(numbers) {
        // Cutting a word again costs less than keeping the pieces of all.
        tokens.spell(words.name(word), &mut pieces);
        lexicon.add(word, &pieces, 0.0, auxiliary)?;
    }
    let of_case = (recased > 0).then(|| {
        format!("The tokens are in another case than {recased} of the words, which were spelled in theirs.")
    });
    let own = [left_out(unspelled, "that cannot be spelled in the tokens"), of_case];
    let warnings = grammar.warnings().iter().cloned().chain(own.into_iter().flatten());
    Ok(lexicon.finish(tokens.symbols, grammar.0.inputs.clone()).with_warnings(warnings))
}
