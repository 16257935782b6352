//! Adapts a pronunciation lexicon to the tokens of an acoustic model, so that the two can be
//! composed.
//!
//! A topology is the transducer T, such as the CTC topology, that reads one label for each frame
//! and writes tokens (letters, phones or word pieces). The lexicon's own input labels are called
//! units here. A separator is a token that marks the boundary between words, such as `|`.

use super::label_map::omitted_words_warning;
use super::tokens::TokenInventory;
use crate::error::format_first_few;
use crate::fst::{
    BoundaryMarking, EPSILON, Fst, Label, Pronunciation, Side, WORD_START, WordLoop, is_separator,
    is_unspaced,
};
use crate::{Error, Result};

/// Returns the lexicon transducer L for the pronunciations whose units are all tokens of
/// `topology`.
///
/// If the tokens include a separator, L requires it between words, whether or not the lexicon lists
/// it. The last word needs no separator. If the tokens include silence (`SIL`), L allows it between
/// words. Next to a word in a script that is written without spaces, such as Chinese, a separator
/// or a `▁` is optional.
///
/// A warning counts the words that have no pronunciation left. Fails if no word has one, or if
/// `lexicon` does not have the shape that [`Fst::pronunciations`] gives: one unbranched loop
/// through the start for each pronunciation.
///
/// ```
/// use tropiscope::{fst::Fst, transform::fit_lexicon};
/// let topology = Fst::ctc(&["a".into(), "|".into()], 0)?;
/// let fitted = fit_lexicon(&Fst::pronunciations(b"a a |\nb b |")?, &topology)?;
/// assert_eq!(fitted.final_weights(), [0.0, 0.0]);
/// assert!(fitted.warnings()[0].contains("“b”"));
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn fit_lexicon(lexicon: &Fst, topology: &Fst) -> Result<Fst> {
    let tokens = TokenInventory::from_topology(topology);
    let units = lexicon.inputs();
    let unit_to_token =
        Vec::from_iter((0..units.count() as Label).map(|unit| tokens.find_unit(units.name(unit))));
    let is_word_boundary = |&unit: &Label| match unit_to_token[unit as usize] {
        None => is_separator(units.name(unit)),
        token => token == tokens.separator,
    };
    let unspaced_ends = |word: Label| {
        let name = lexicon.outputs().name(word);
        [name.starts_with(is_unspaced), name.ends_with(is_unspaced)]
    };
    let has_optional_mark =
        |word: Label| tokens.marking == BoundaryMarking::WordStart && unspaced_ends(word)[0];
    // Strip the separators from both ends of a pronunciation, and convert its units to tokens. The
    // result is `None` if a unit has no token. `mark` replaces any `▁` at the start.
    let fit = |entry: &Pronunciation, mark: Option<&str>| {
        let is_kept = |unit: &Label| {
            !(is_word_boundary(unit) || (mark.is_some() && units.name(*unit) == "▁"))
        };
        let first = entry.units.iter().position(is_kept)?;
        let last = entry.units.iter().rposition(is_kept)?;
        let kept = &entry.units[first..=last];
        let mut fitted = Vec::from_iter(kept.iter().map(|&unit| unit_to_token[unit as usize]));
        if let Some(mark) = mark {
            let letters = units.name(kept[0]).trim_start_matches(WORD_START);
            fitted[0] = tokens.find(&format!("{mark}{letters}"));
        }
        Some(Pronunciation { units: fitted.into_iter().collect::<Option<_>>()?, ..*entry })
    };
    let mut entries = Vec::new();
    for entry in pronunciations_of(lexicon)? {
        match has_optional_mark(entry.word) {
            true => entries.extend(["", "▁"].iter().filter_map(|mark| fit(&entry, Some(mark)))),
            false => entries.extend(fit(&entry, None)),
        }
    }

    let unknown_units = lexicon.labels_used(Side::Input).into_iter();
    let unknown_units = unknown_units
        .filter(|unit| unit_to_token[*unit as usize].is_none() && !is_word_boundary(unit));
    let unknown_units = format_first_few(unknown_units.map(|unit| units.name(unit)));
    if entries.is_empty() {
        return Err(Error::Mismatch(format!(
            "No word of the lexicon can be spelled in the tokens. It uses {unknown_units}, and the tokens are {}.",
            format_first_few(tokens.names())
        )));
    }
    let mut is_omitted = lexicon.label_usage(Side::Output);
    entries.iter().for_each(|entry| is_omitted[entry.word as usize] = false);
    // `names` leaves out ε, which is label 0.
    let omitted =
        lexicon.outputs().names().zip(&is_omitted[1..]).filter(|(_, is_omitted)| **is_omitted);
    let warning = omitted_words_warning(
        omitted.map(|(word, _)| word).collect(),
        "that cannot be spelled in the tokens",
    )
    .map(|warning| format!("{warning} The tokens lack {unknown_units}."));

    let mut pauses = Vec::from_iter(tokens.silence);
    if entries.iter().any(|entry| has_optional_mark(entry.word)) {
        pauses.extend(&tokens.boundaries);
    }
    let pause = |unit| Pronunciation { word: EPSILON, units: vec![unit], cost: 0.0 };
    entries.extend(pauses.into_iter().map(pause));
    let fitted = WordLoop::with_unspaced_words(entries, tokens.separator, &unspaced_ends)?
        .finish(tokens.symbols, lexicon.0.outputs.clone());
    Ok(fitted.with_warnings(lexicon.warnings().iter().cloned().chain(warning)))
}

/// Returns the pronunciations in a lexicon transducer. Fails unless each arc out of the start
/// begins an unbranched chain that writes at most one word and leads back to the start.
fn pronunciations_of(lexicon: &Fst) -> Result<Vec<Pronunciation>> {
    let shape_error = || {
        Error::Mismatch("The first machine must be a pronunciation lexicon as it was read: a loop from the start for each word, with no branches.".into())
    };
    let start = lexicon.start().ok_or_else(shape_error)?;
    let mut is_visited = vec![false; lexicon.num_states()];
    let mut entries = Vec::new();
    for mut arc in lexicon.arcs_from(start) {
        let mut entry = Pronunciation { word: EPSILON, units: Vec::new(), cost: 0.0 };
        loop {
            if arc.output != EPSILON {
                if entry.word != EPSILON {
                    return Err(shape_error());
                }
                entry.word = arc.output;
            }
            entry.units.extend(Some(arc.input).filter(|&unit| unit != EPSILON));
            entry.cost += arc.weight;
            if arc.target == start {
                break;
            }
            let was_visited = std::mem::replace(&mut is_visited[arc.target as usize], true);
            let ([next], false) = (lexicon.arcs_from(arc.target), was_visited) else {
                return Err(shape_error());
            };
            arc = next;
        }
        entries.push(entry);
    }
    Ok(entries)
}
