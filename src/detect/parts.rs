//! Chooses a recogniser's lexicon, language model and word list.

use rustc_hash::FxHashSet;

use super::context::Context;
use super::fit::{Consumer, Fit};
use super::inspected::Inspected;
use super::kind::Kind;
use super::names::{self, Hint};
use crate::format::lexicon::{LexiconEntry, read_sample};
use crate::format::word_list::WordList;
use crate::format::{text, unsupported};
use crate::job::Role;
use crate::transform::TokenInventory;

/// Returns the entries in the file's sample, if it could be a lexicon.
fn lexicon_entries<'a>(file: &'a Inspected) -> Vec<LexiconEntry<'a>> {
    // Digits for words or for phones can make a lexicon look like numbers, counts or a table.
    let suits = match names::may_be_lexicon(file.name) {
        _ if file.role == Some(Role::Lexicon) => true,
        true if file.hint == Some(Hint::Lexicon) => !file.is(Kind::Machine) && !file.is(Kind::Json),
        true => file.hint != Some(Hint::Other) && (file.is(Kind::Text) || file.is(Kind::Numbers)),
        false => file.is(Kind::Text) && !file.is_named(&[Hint::Other, Hint::Input, Hint::Scores]),
    };
    let entries = if suits { read_sample(file.sample()) } else { Vec::new() };
    let is_number = |field: &str| field.parse::<f64>().is_ok();
    let has_letters = |entry: &LexiconEntry| !entry.units.iter().all(|unit| is_number(unit));
    if entries.iter().any(has_letters) { entries } else { Vec::new() }
}

/// Returns whether the file is a lexicon, by its name or because many words share few units.
pub(super) fn is_lexicon(file: &Inspected) -> bool {
    let entries = lexicon_entries(file);
    let units = || entries.iter().flat_map(|entry| &entry.units).copied();
    let distinct = FxHashSet::from_iter(units());
    let num_words = entries.iter().filter(|entry| !distinct.contains(entry.word)).count();
    let has_shape =
        2 * num_words > entries.len().max(2) && 4 * distinct.len() <= 3 * units().count();
    let has_cmudict_marks = file.sample().starts_with(";;;") || file.sample().contains("(2) ");
    !entries.is_empty() && (names::may_be_lexicon(file.name) || has_shape || has_cmudict_marks)
}

/// Returns whether the file is a lexicon whose units are these tokens.
fn is_lexicon_in(file: &Inspected, tokens: &TokenInventory) -> bool {
    let entries = lexicon_entries(file);
    let is_token = |unit: &str| tokens.find_unit(unit).is_some() || unit == "|";
    let mut spelled = entries.iter().filter(|entry| entry.units.iter().all(|unit| is_token(unit)));
    match names::may_be_lexicon(file.name) {
        true => spelled.next().is_some(),
        // A list of pairs, such as speakers with `f` or `m`, spells nothing.
        false
            if entries.iter().all(|entry| entry.units.len() == 1 && entry.units[0].len() == 1) =>
        {
            false
        }
        // A second list of the tokens, with their numbers, is no lexicon.
        false => {
            2 * spelled.filter(|entry| tokens.find(entry.word).is_none()).count() > entries.len()
        }
    }
}

/// Returns whether the file is named as a lexicon, but cannot be read as one.
pub(super) fn is_damaged_lexicon(file: &Inspected) -> bool {
    let is_other_text =
        || file.is(Kind::Text) && lexicon_entries(file).is_empty() && !is_plain_list(file);
    let is_named = file.hint == Some(Hint::Lexicon)
        || (["dict", "dic", "lex"].contains(&names::extension(file.name)) && file.kind().is_err());
    is_named && (file.kind().is_err() || is_other_text())
}

/// Returns whether the file is a language model, or is named as one and is nothing else.
pub(super) fn is_language_model(file: &Inspected) -> bool {
    let is_nothing_else = || {
        file.kind().map_or(true, |kind| match kind {
            Kind::Numbers => {
                file.shape().is_err() || file.text().is_some_and(|text| text.contains("-grams:"))
            }
            _ => matches!(kind, Kind::Text | Kind::Json),
        })
    };
    file.is(Kind::LanguageModel) || (file.hint == Some(Hint::LanguageModel) && is_nothing_else())
}

/// Returns whether the file has a word on each line, and nothing else.
pub(super) fn is_plain_list(file: &Inspected) -> bool {
    let lines = || text::lines(file.sample()).map(|(_, line)| line);
    file.is(Kind::Text)
        && !file.is_named(&[Hint::Other, Hint::Input, Hint::LanguageModel])
        && (lines().count() > 1 || file.hint == Some(Hint::Words))
        && lines().all(|line| line.split_whitespace().count() == 1)
        && lines().any(|line| line.chars().filter(|c| c.is_alphabetic()).count() > 1)
}

/// Returns whether the file is a word list, at least half of whose words `accepts` accepts. A list
/// with a mistake counts, so that the mistake is reported.
fn lists_words(file: &Inspected, accepts: impl Fn(&str) -> bool) -> bool {
    (file.is(Kind::WordCounts) || is_plain_list(file))
        && !is_lexicon(file)
        && WordList::read(file.sample(), Vec::new()).map_or(true, |list| {
            2 * list.words.iter().filter(|(word, _)| accepts(word)).count() >= list.words.len()
        })
}

/// Returns the files for one part. The user's choice comes first, then new files that `suit`, then
/// new files that `are_fallback`, and then the open work's part. `None` stands for no file.
fn options<'c>(
    files: &[&'c Inspected<'c>],
    role: Role,
    suits: impl Fn(&Inspected) -> bool,
    is_fallback: impl Fn(&Inspected) -> bool,
) -> Vec<Option<&'c Inspected<'c>>> {
    let tiers: [&dyn Fn(&Inspected) -> bool; 4] = [
        &|file| !file.is_open && file.role == Some(role),
        &|file| file.role.is_none() && suits(file),
        &|file| file.role.is_none() && is_fallback(file),
        &|file| file.role == Some(role),
    ];
    let matching = |tier: &&dyn Fn(&Inspected) -> bool| {
        Vec::from_iter(files.iter().filter(|file| tier(file)).map(|&file| Some(file)))
    };
    tiers.iter().map(matching).find(|files| !files.is_empty()).unwrap_or(vec![None])
}

/// Returns every equally good set of parts for `model`, which is a vocabulary or a lexicon. Each
/// part is a file's index and its role.
pub(super) fn choices(
    context: &Context,
    model: &Inspected,
    consumer: &Consumer,
) -> Vec<Vec<(usize, Role)>> {
    let tokens = match consumer {
        Consumer::Vocabulary(vocabulary, options) => Some(TokenInventory::from_vocabulary(
            &vocabulary
                .assign_columns(options)
                .map_or_else(|_| vocabulary.tokens.clone(), |columns| columns.tokens),
        )),
        _ => None,
    };

    // The open work's parts go to a new model only if they have been waiting for it, and suit it.
    let are_waiting =
        matches!(context.open_model(), Some((_, Role::Lexicon | Role::LanguageModel)));
    let can_write = |word: &str| match &tokens {
        Some(tokens) => tokens.spell(word, &mut Vec::new()).is_some(),
        None => context
            .read_model(model, Role::Lexicon)
            .is_ok_and(|own| own.fst().outputs().find(word).is_some()),
    };
    let has_open_lexicon =
        context.all().any(|file| file.is_open && file.role == Some(Role::Lexicon));
    let suits_model = |file: &Inspected| match (file.role, &tokens) {
        (Some(Role::Lexicon), Some(tokens)) => is_lexicon_in(file, tokens),
        (Some(role @ (Role::LanguageModel | Role::Words)), _)
            if !has_open_lexicon || tokens.is_none() =>
        {
            let grammar = context.read_model(file, role);
            grammar.is_ok_and(|grammar| grammar.fst().outputs().names().any(can_write))
        }
        _ => true,
    };
    let is_free = |file: &&Inspected| {
        file.index != model.index
            && (!file.is_open || model.is_open || (are_waiting && suits_model(file)))
    };
    let files = Vec::from_iter(context.all().filter(is_free));

    let lexicons = match &tokens {
        Some(tokens) => {
            options(&files, Role::Lexicon, |file| is_lexicon_in(file, tokens), is_damaged_lexicon)
        }
        None => vec![None],
    };
    let is_arpa = |file: &Inspected| {
        let head = file.file.content().read_up_to(0, 100).unwrap_or_default();
        file.is(Kind::LanguageModel) && !unsupported::is_binary_language_model(&head)
    };
    let language_models = options(&files, Role::LanguageModel, is_arpa, is_language_model);
    let has_lexicon = tokens.is_none() || lexicons[0].is_some();
    let is_list = |file: &Inspected| match &tokens {
        // A second list of the tokens themselves is no word list.
        Some(tokens) => lists_words(file, |word| {
            (file.hint == Some(Hint::Words) || tokens.symbols.find(word).is_none())
                && (has_lexicon || tokens.spell(word, &mut Vec::new()).is_some())
        }),
        // A list of the lexicon's own units is an input or a list of phones.
        None => lists_words(file, |word| consumer.fit_of_symbols(word) != Fit::KnownSymbols),
    };
    let is_damaged_list =
        |file: &Inspected| !has_lexicon && file.hint == Some(Hint::Words) && file.kind().is_err();
    let lists = options(&files, Role::Words, is_list, is_damaged_list);

    let mut choices = Vec::new();
    for &lexicon in &lexicons {
        for &language_model in &language_models {
            for &list in &lists {
                let is_new = |file: Option<&Inspected>| file.is_some_and(|file| !file.is_open);
                let list =
                    list.filter(|list| lexicon.is_none_or(|lexicon| lexicon.index != list.index));
                // A lexicon names the words and a language model weighs them, so a list has no use
                // beside both. It can only take the place of the open work's language model.
                let (language_model, list) = match has_lexicon && language_model.is_some() {
                    true if is_new(list) && !is_new(language_model) => (None, list),
                    true => (language_model, None),
                    false => (language_model, list),
                };
                let parts = [
                    (lexicon, Role::Lexicon),
                    (language_model, Role::LanguageModel),
                    (list, Role::Words),
                ];
                // The open recogniser is built again only if one of its parts is new.
                let is_wanted = !model.is_open || parts.iter().any(|&(file, _)| is_new(file));
                let parts = parts.iter().filter_map(|&(file, role)| Some((file?.index, role)));
                let parts = Vec::from_iter(parts.filter(|_| is_wanted));
                if !choices.contains(&parts) {
                    choices.push(parts);
                }
            }
        }
    }
    choices
}
