//! A pronunciation lexicon made to suit a topology's tokens.

use super::labels::left_out;
use super::tokens::Tokens;
use crate::error::some_of;
use crate::fst::{EPSILON, Fst, Label, Pronunciation, Side, WordLoop, is_separator};
use crate::{Error, Result};

/// The lexicon L for those pronunciations whose units `topology` writes.
///
/// If the tokens have a separator, it stands between words whether or not the lexicon lists it, and
/// the last word needs none. If they have silence (`SIL`), it may stand between words. Words with no
/// pronunciation left are counted in a warning. Fails if that is all of them, or if `lexicon` does not
/// have the shape that [`Fst::pronunciations`] gives.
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
    let (tokens, units) = (Tokens::written_by(topology), lexicon.inputs());
    let in_tokens =
        Vec::from_iter((0..units.count() as Label).map(|unit| tokens.find_unit(units.name(unit))));
    let is_gap = |&unit: &Label| match in_tokens[unit as usize] {
        None => is_separator(units.name(unit)),
        found => found == tokens.separator,
    };
    let fitted = |entry: Pronunciation| {
        let first = entry.units.iter().position(|unit| !is_gap(unit))?;
        let last = entry.units.iter().rposition(|unit| !is_gap(unit))?;
        let units = entry.units[first..=last].iter().map(|&unit| in_tokens[unit as usize]);
        Some(Pronunciation { units: units.collect::<Option<_>>()?, ..entry })
    };
    let mut entries = Vec::from_iter(entries_of(lexicon)?.into_iter().filter_map(fitted));

    let strangers = lexicon.labels_used(Side::Input).into_iter();
    let strangers = strangers.filter(|unit| in_tokens[*unit as usize].is_none() && !is_gap(unit));
    let strangers = some_of(strangers.map(|unit| units.name(unit)));
    if entries.is_empty() {
        return Err(Error::Mismatch(format!(
            "No word of the lexicon can be spelled in the tokens. It uses {strangers}, and the tokens are {}.",
            some_of(tokens.names())
        )));
    }
    let mut is_lost = lexicon.uses(Side::Output);
    entries.iter().for_each(|entry| is_lost[entry.word as usize] = false);
    let lost = lexicon.outputs().names().zip(&is_lost[1..]).filter(|(_, is_lost)| **is_lost);
    let warning =
        left_out(lost.map(|(word, _)| word).collect(), "that cannot be spelled in the tokens")
            .map(|counted| format!("{counted} The tokens lack {strangers}."));

    entries.extend(tokens.silence.map(|unit| Pronunciation {
        word: EPSILON,
        units: vec![unit],
        cost: 0.0,
    }));
    let fitted =
        WordLoop::of(entries, tokens.separator)?.finish(tokens.symbols, lexicon.0.outputs.clone());
    Ok(fitted.with_warnings(lexicon.warnings().iter().cloned().chain(warning)))
}

/// Each arc out of the start begins a chain of its own that leads back there.
fn entries_of(lexicon: &Fst) -> Result<Vec<Pronunciation>> {
    let misshapen = || {
        Error::Mismatch("The first machine must be a pronunciation lexicon as it was read: a loop from the start for each word, with no branches.".into())
    };
    let start = lexicon.start().ok_or_else(misshapen)?;
    let mut is_visited = vec![false; lexicon.num_states()];
    let mut entries = Vec::new();
    for mut arc in lexicon.arcs_from(start) {
        let mut entry = Pronunciation { word: EPSILON, units: Vec::new(), cost: 0.0 };
        loop {
            if arc.output != EPSILON && std::mem::replace(&mut entry.word, arc.output) != EPSILON {
                return Err(misshapen());
            }
            entry.units.extend(Some(arc.input).filter(|&unit| unit != EPSILON));
            entry.cost += arc.weight;
            if arc.target == start {
                break;
            }
            let was_visited = std::mem::replace(&mut is_visited[arc.target as usize], true);
            let ([next], false) = (lexicon.arcs_from(arc.target), was_visited) else {
                return Err(misshapen());
            };
            arc = next;
        }
        entries.push(entry);
    }
    Ok(entries)
}
