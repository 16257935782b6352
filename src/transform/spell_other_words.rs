//! Lets a recogniser spell out, letter by letter, the words that its language model lacks.

use super::tokens::TokenInventory;
use crate::fst::{Arc, Fst, FstData, Label, Shared, State, Symbols, is_separator, is_special};
use crate::number::format_short;
use crate::tropical::digraph::Groups;
use crate::{Error, Result};

/// A spelled word costs as much again as this many letters, so that a short one does not undercut a
/// rare word of the model.
const LETTERS_PER_WORD: f64 = 3.0;

/// Returns the machine with a loop at its start state that reads and writes any word in the letters
/// of `topology`. Each letter costs `cost`. The word after a spelled one has no history.
///
/// The machine must be an unpushed L ∘ G whose language model is applied during the search, because
/// only then does every word begin in the start state.
pub(crate) fn spell_other_words(fst: &Fst, topology: &Fst, cost: f64) -> Result<Fst> {
    if !(0.0..=1e100).contains(&cost) {
        let found = format_short(cost);
        return Err(Error::invalid_option("The cost of a letter", "from 0 to 1e100", found));
    }
    let has_plain_model = fst.has_language_model() && fst.outputs().first_letter.is_none();
    let Some(start) = fst.start().filter(|_| has_plain_model) else {
        return Err(Error::Mismatch(
            "Other words can be spelled out only once, in an L ∘ G whose language model is applied \
             during the search."
                .into(),
        ));
    };
    let tokens = TokenInventory::from_topology(topology);
    let input_of = |token: &str| fst.inputs().find(token);
    let Some(separator) = tokens.separator.and_then(|it| input_of(tokens.symbols.name(it))) else {
        return Err(Error::Mismatch(
            "Other words can be spelled out only in letters with a separator, such as “|”.".into(),
        ));
    };

    let mut outputs = fst.outputs().clone();
    outputs.first_letter = Some(outputs.count() as Label);
    let to_case = case_of(fst.outputs());
    let in_word = fst.num_states() as State;
    let mut new_arcs = vec![(in_word, Arc { input: separator, target: start, ..Arc::default() })];
    for token in tokens.names().filter(|&token| !is_special(token) && !is_separator(token)) {
        let Some(input) = input_of(token) else { continue };
        let [first, later] = outputs.add_letter(&to_case(token));
        let arc = |output, weight| Arc { input, output, weight, target: in_word, ..Arc::default() };
        new_arcs.push((start, arc(first, cost * (1.0 + LETTERS_PER_WORD))));
        new_arcs.push((in_word, arc(later, cost)));
    }
    let old_arcs = || fst.arcs().map(|(source, &arc)| (source, arc));
    let arcs = Groups::collect(fst.num_states() + 1, || old_arcs().chain(new_arcs.iter().copied()));
    let finals = [fst.final_weights(), &[fst.final_weights()[start as usize]]].concat();
    let data = FstData::numbered(start, finals, arcs, [fst.0.inputs.clone(), Shared::new(outputs)]);
    let (initial_weight, warnings) = (fst.initial_weight(), fst.warnings().to_vec());
    Ok(FstData { initial_weight, warnings, ..data }.into())
}

/// Returns the function that puts a letter in the case that nine in ten of the words have, if any.
fn case_of(words: &Symbols) -> fn(&str) -> String {
    let is_rare = |is_in_case: fn(char) -> bool| {
        10 * words.names().filter(|word| word.contains(is_in_case)).count() <= words.count()
    };
    match (is_rare(char::is_uppercase), is_rare(char::is_lowercase)) {
        (true, false) => str::to_lowercase,
        (false, true) => str::to_uppercase,
        _ => str::to_owned,
    }
}
