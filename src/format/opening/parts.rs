//! The files that could be a recogniser's lexicon, word list or language model.

use rustc_hash::FxHashSet;

use super::Role;
use super::hint::{Hint, is_named_as_lexicon};
use super::look::Look;
use super::profile::Profile;
use crate::format::lexicon::{LexiconEntry, read_sample};
use crate::format::text;
use crate::format::word_list::WordList;
use crate::transform::TokenInventory;

/// By place among the profiles.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Parts {
    pub lexicon: Option<usize>,
    pub language_model: Option<usize>,
    pub words: Option<usize>,
}

impl Parts {
    pub fn files(&self) -> impl Iterator<Item = (usize, Role)> {
        let roles = [Role::Lexicon, Role::LanguageModel, Role::Words];
        let places = [self.lexicon, self.language_model, self.words];
        places.into_iter().zip(roles).filter_map(|(at, role)| Some((at?, role)))
    }
}

/// The lines of the sample that are entries, if most are. Each is read by itself, so that a faulty one
/// is reported later and does not hide what the file is.
fn sampled_entries<'a>(file: &'a Profile) -> Vec<LexiconEntry<'a>> {
    let is_other = file.is_hinted(&[Hint::Companion, Hint::Input, Hint::Scores])
        && !is_named_as_lexicon(file.name);
    if is_other || !matches!(file.look, Ok(Look::Symbols | Look::Scores)) {
        return Vec::new();
    }
    read_sample(&file.sample)
}

/// With no tokens to hold it against: by its name, or because many words share few units.
pub(super) fn seems_lexicon(file: &Profile) -> bool {
    let entries = sampled_entries(file);
    let units = || entries.iter().flat_map(|entry| &entry.units);
    let distinct = FxHashSet::from_iter(units().copied());
    let are_words = entries.iter().filter(|entry| !distinct.contains(entry.word)).count();
    let has_its_shape = file.looks(Look::Symbols)
        && 2 * are_words > entries.len().max(2)
        && 4 * distinct.len() <= 3 * units().count();
    !entries.is_empty() && (is_named_as_lexicon(file.name) || has_its_shape)
}

fn is_lexicon_in(file: &Profile, tokens: &TokenInventory) -> bool {
    let entries = sampled_entries(file);
    let is_token = |unit: &&str| tokens.find_unit(unit).is_some() || *unit == "|";
    let spelled = entries.iter().filter(|entry| entry.units.iter().all(is_token));
    // A second list of the tokens, with their numbers, is no lexicon.
    let spelled = Vec::from_iter(spelled.filter(|entry| tokens.find(entry.word).is_none()));
    match is_named_as_lexicon(file.name) {
        true => entries.iter().any(|entry| entry.units.iter().all(is_token)),
        false => 2 * spelled.len() > entries.len(),
    }
}

/// A word on each line, and nothing else.
pub(super) fn is_plain_list(file: &Profile) -> bool {
    let lines = || text::lines(&file.sample).map(|(_, line)| line);
    let are_words = lines().all(|line| line.split_whitespace().count() == 1)
        && lines().any(|line| line.chars().filter(|c| c.is_alphabetic()).count() > 1);
    file.looks(Look::Symbols)
        && (!file.is_hinted(&[Hint::Companion, Hint::Input]) || is_named_as_lexicon(file.name))
        && (lines().count() > 1 || file.is_hinted(&[Hint::Words]))
        && are_words
}

/// Whether it is a word list, most of whose words `is_known` accepts.
fn lists_words(file: &Profile, mut is_known: impl FnMut(&str) -> bool) -> bool {
    if !file.looks(Look::Words) && !is_plain_list(file) {
        return false;
    }
    // One with a fault is taken, so that the fault is reported.
    WordList::read(&file.sample, Vec::new()).map_or(true, |list| {
        2 * list.words.iter().filter(|(word, _)| is_known(word)).count() >= list.words.len()
    })
}

/// Every way to give parts to a vocabulary, or else to a lexicon. `free` has the files to choose from.
pub(super) fn choices(
    files: &[Profile],
    free: &[usize],
    model: &Profile,
    role: Role,
) -> Vec<Parts> {
    let tokens = || model.tokens().filter(|_| role == Role::Alphabet);
    let offered = |role: Role, suits: &dyn Fn(&Profile) -> bool| {
        let suitable = free.iter().filter(|&&at| files[at].may_be(role, || suits(&files[at])));
        Vec::from_iter(suitable.map(|&at| Some(at)).chain([None]))
    };
    let lexicons = match role {
        Role::Alphabet => offered(Role::Lexicon, &|file| {
            tokens().is_some_and(|tokens| is_lexicon_in(file, tokens))
        }),
        _ => vec![None],
    };
    let language_models = offered(Role::LanguageModel, &|file| file.looks(Look::LanguageModel));
    let has_lexicon = role == Role::Lexicon || lexicons.len() > 1;
    let lists = offered(Role::Words, &|file| {
        // A second list of the tokens themselves is no word list.
        let is_token =
            |word: &str| tokens().is_some_and(|tokens| tokens.symbols.find(word).is_some());
        let is_spelled = |word: &str| {
            tokens().is_some_and(|tokens| tokens.spell(word, &mut Vec::new()).is_some())
        };
        let is_named = file.is_hinted(&[Hint::Words]);
        lists_words(file, |word| (is_named || !is_token(word)) && (has_lexicon || is_spelled(word)))
    });
    let mut all = Vec::new();
    for &lexicon in &lexicons {
        for &language_model in &language_models {
            // A lexicon names the words and a language model weighs them, so a list has no use then.
            let is_whole = (lexicon.is_some() || role == Role::Lexicon) && language_model.is_some();
            let usable =
                lists.iter().filter(|words| words.is_none() || (!is_whole && **words != lexicon));
            all.extend(usable.map(|&words| Parts { lexicon, language_model, words }));
        }
    }
    all
}
