//! Finds the files of reference transcripts, by their names and by their keys. They are set aside
//! before the model is chosen, because their lines could pass for a lexicon or an input.

use rustc_hash::{FxHashMap, FxHashSet};

use super::inspected::Inspected;
use super::kind::Kind;
use super::names::{self, Hint, base_name, extension, folders, has_word, matches_any, split_path};
use crate::format::text;
use crate::format::transcripts::{UtteranceKeys, seems_keyed, stem_of, timed};
use crate::job::{Role, Source};

/// The reason to take a file for transcripts. The variants are in order of preference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// The user has given the file this role.
    Given,
    /// It has a name such as `text` or `ref.trn`.
    Name,
    /// It is named `text`, but lies in a folder of a decoder's results.
    NameAmongResults,
    /// Its lines begin with the utterances' keys.
    Keys,
}

/// The files that hold transcripts, whichever utterances they are for.
pub(super) struct Candidates {
    /// The files with a transcript on each line.
    lists: Vec<(usize, Evidence)>,
    /// A *single* holds the transcript of one utterance, as `u1.txt` does. This maps its index to
    /// the index of its file of scores.
    singles: FxHashMap<usize, usize>,
    /// The indices of the singles whose scores are damaged or missing.
    unpaired_singles: FxHashSet<usize>,
}

/// Returns whether the name is that of reference transcripts.
pub(super) fn is_named_as_transcripts(path: &str) -> bool {
    ["text", "text.txt"].contains(&base_name(path))
        || base_name(path).ends_with(".trans.txt")
        || has_word(path, &["ref", "refs", "trn", "transcript*", "reference*", "truth*", "gold"])
}

/// Returns whether the name is that of a recogniser's output, which is never the truth.
pub(super) fn is_named_as_hypotheses(path: &str) -> bool {
    let patterns = ["hyp*", "pred*", "recog*", "decoded", "result*", "best", "nbest", "tra", "ctm"];
    has_word(path, &patterns) && !has_word(path, &["ref", "refs", "reference*", "truth*"])
}

/// Returns the utterances' names in files of scores, as far as the files have been read.
fn utterance_names<'a>(scores: impl Iterator<Item = &'a Inspected<'a>>) -> Vec<String> {
    let mut names = Vec::new();
    for file in scores {
        names.push(file.name.to_owned());
        if extension(file.name) != "npy" {
            names.extend(file.shape().into_iter().flat_map(|shape| shape.keys.clone()));
        }
    }
    // A batch's keys are numbers, and so are a machine's states.
    names.retain(|name| name.parse::<u64>().map_or(true, |number| number.to_string() != *name));
    names.sort_unstable();
    names.dedup();
    names
}

/// Returns the number of utterances for which the file has words.
fn count_transcripts(file: &Inspected, keys: &UtteranceKeys) -> usize {
    let is_speech = |words: &str| words.contains(char::is_alphabetic) && !words.contains("[ ");
    let transcripts = keys.keyed_transcripts(&file.text().unwrap_or_default());
    transcripts.iter().filter(|(_, words)| is_speech(words)).count()
}

/// Returns whether the file's content allows it to be transcripts. Numbered transcripts of digits
/// look like a machine's arcs. Unlike arcs, they begin with a different number on each line.
fn has_form_of_transcripts(file: &Inspected, keys: &UtteranceKeys) -> bool {
    match file.kind() {
        Ok(Kind::Machine) if is_named_as_transcripts(file.name) => {
            let named = keys.keyed_transcripts(&file.text().unwrap_or_default());
            let distinct = FxHashSet::from_iter(named.iter().map(|(utterance, _)| utterance));
            !named.is_empty() && distinct.len() == named.len() && file.hint != Some(Hint::Machine)
        }
        Ok(Kind::Machine | Kind::KaldiModel | Kind::LanguageModel) | Err(_) => false,
        Ok(_) => true,
    }
}

impl Candidates {
    pub fn among(files: &[&Inspected]) -> Self {
        let is_scores = |file: &&Inspected| {
            file.may_be(Role::Scores, || {
                file.is(Kind::Numbers)
                    && base_name(file.name) != "text"
                    && (file.columns_in_header().is_some() || file.shape().is_ok())
            })
        };
        let (scores, others): (Vec<&Inspected>, Vec<_>) =
            files.iter().copied().partition(is_scores);
        let others = Vec::from_iter(others.into_iter().filter(|file| !file.is_open));
        let singles = find_singles(&scores, &others);
        let names = utterance_names(scores.iter().copied());
        let keys = UtteranceKeys::new(&names);

        // Transcripts may be opened before their scores, if the model is one that reads scores.
        let awaits_scores = files.iter().any(|file| {
            file.may_be(Role::Alphabet, || file.hint == Some(Hint::Vocabulary))
                || file.may_be(Role::TransitionModel, || file.is(Kind::KaldiModel))
        });

        let evidence = |file: &Inspected| {
            let is_text = has_form_of_transcripts(file, &keys);
            let is_named = is_named_as_transcripts(file.name) && file.hint != Some(Hint::Lexicon);
            let is_among_results =
                folders(file.name).any(|folder| matches_any(&[folder], &["decod*"]));
            let is_bookkeeping = extension(file.name) == "scp"
                || matches_any(&[base_name(file.name)], &["utt2*", "spk2*", "reco2*", "segments"]);
            let has_keys = || {
                // One matching line could be chance, unless the file is short or the key is an id.
                let is_short = text::lines(file.sample()).nth(2).is_none();
                let is_sure = is_short || names.iter().all(|name| name.contains(char::is_numeric));
                let min_count = if file.hint.is_none() && is_sure { 1 } else { 2 };
                count_transcripts(file, &keys) >= min_count
            };
            match () {
                () if file.role.is_some() => {
                    (file.role == Some(Role::Transcripts)).then_some(Evidence::Given)
                }
                () if !is_text || is_named_as_hypotheses(file.name) => None,
                () if scores.is_empty() => {
                    (awaits_scores && is_named && seems_keyed(&file.text()?))
                        .then_some(Evidence::Name)
                }
                () if base_name(file.name) == "text"
                    && (is_among_results || folders(file.name).any(is_named_as_hypotheses)) =>
                {
                    Some(Evidence::NameAmongResults)
                }
                () if is_named => Some(Evidence::Name),
                () if is_among_results || is_bookkeeping || names::may_be_lexicon(file.name) => {
                    None
                }
                () => has_keys().then_some(Evidence::Keys),
            }
        };
        let unpaired_singles = find_unpaired_singles(&singles, &others);
        let lists = others.iter().filter(|file| !singles.contains_key(&file.index));
        Self {
            lists: lists.filter_map(|file| Some((file.index, evidence(file)?))).collect(),
            singles,
            unpaired_singles,
        }
    }

    pub fn contains(&self, index: usize) -> bool {
        self.singles.contains_key(&index)
            || self.unpaired_singles.contains(&index)
            || self.lists.iter().any(|&(other, _)| other == index)
    }

    /// Returns the transcripts of the utterances in the files `inputs`, and the indices of the files
    /// that they come from.
    pub fn choose(&self, files: &[Inspected], inputs: &[usize]) -> (Vec<Source>, Vec<usize>) {
        let single_of =
            FxHashMap::from_iter(self.singles.iter().map(|(&single, &scores)| (scores, single)));
        let mut used = Vec::new();
        let mut lines = String::new();
        for input in inputs {
            if let Some(&single) = single_of.get(input) {
                let words = read_single(&files[single]).unwrap_or_default();
                lines += &format!("{}\t{words}\n", files[*input].name);
                used.push(single);
            }
        }
        let from_singles = (!used.is_empty())
            .then(|| Source::new(format!("{} files of transcripts", used.len()), lines));

        // A recipe has transcripts for several sets, so the lists must name these utterances. If
        // none does, a named list is still taken. It may have no keys, or its reader will warn.
        let names = utterance_names(inputs.iter().map(|&index| &files[index]));
        let keys = UtteranceKeys::new(&names);
        let is_wanted = |&&(_, evidence): &&(usize, Evidence)| {
            from_singles.is_none() || evidence <= Evidence::Name
        };
        let mut lists = Vec::from_iter(self.lists.iter().filter(is_wanted).copied());
        let is_relevant = |&(index, evidence): &(usize, Evidence)| {
            evidence == Evidence::Given || count_transcripts(&files[index], &keys) > 0
        };
        if lists.iter().any(is_relevant) {
            lists.retain(is_relevant);
        } else {
            lists.retain(|&(_, evidence)| evidence == Evidence::Name && from_singles.is_none());
        }
        let best = lists.iter().map(|&(_, evidence)| evidence).min();
        lists.retain(|&(_, evidence)| Some(evidence) == best);
        used.extend(lists.iter().map(|&(index, _)| index));
        (lists.iter().map(|&(index, _)| files[index].source()).chain(from_singles).collect(), used)
    }
}

/// Returns the words of a file that has one line, one word on each line, or timed labels.
fn read_single(file: &Inspected) -> Option<String> {
    let text = file.text()?;
    let lines = Vec::from_iter(text::lines(&text).map(|(_, line)| line.trim()));
    let is_word = |line: &&str| line.chars().all(|c| c.is_alphabetic() || c == '\'');
    timed::read_labels(&text)
        .or_else(|| (lines.len() < 2 || lines.iter().all(is_word)).then(|| lines.join(" ")))
}

/// Returns the singles without scores. For example, `u4.txt` is one if `u1.txt` has scores,
/// because their names differ only in digits.
fn find_unpaired_singles(
    singles: &FxHashMap<usize, usize>,
    others: &[&Inspected],
) -> FxHashSet<usize> {
    let pattern = |file: &Inspected| base_name(file.name).replace(char::is_numeric, "");
    let (paired, rest): (Vec<&Inspected>, Vec<_>) =
        others.iter().partition(|file| singles.contains_key(&file.index));
    let patterns = FxHashSet::from_iter(paired.into_iter().map(pattern));
    let is_unpaired = |file: &&Inspected| file.role.is_none() && patterns.contains(&pattern(file));
    rest.into_iter().filter(is_unpaired).map(|file| file.index).collect()
}

/// Pairs each transcript such as `u1.txt` or `u1.lab` with the scores of the same stem. Scores
/// in the same folder come first, then those in a folder of the same name, and then any others.
fn find_singles(scores: &[&Inspected], others: &[&Inspected]) -> FxHashMap<usize, usize> {
    let mut scores_by_stem = FxHashMap::<&str, Vec<&Inspected>>::default();
    for &file in scores {
        scores_by_stem.entry(stem_of(file.name)).or_default().push(file);
    }
    let pair = |file: &&Inspected| {
        let suits = || ["txt", "lab", "wrd"].contains(&extension(file.name));
        let namesakes = scores_by_stem.get(stem_of(file.name))?;
        let in_same_folder =
            |other: &&&Inspected| split_path(other.name).0 == split_path(file.name).0;
        let of_same_speaker =
            |other: &&&Inspected| folders(other.name).last() == folders(file.name).last();
        let owner =
            namesakes.iter().find(in_same_folder).or(namesakes.iter().find(of_same_speaker));
        let owner = owner.or(namesakes.first().filter(|_| namesakes.len() == 1))?;
        (file.may_be(Role::Transcripts, suits) && read_single(file).is_some())
            .then_some((file.index, owner.index))
    };
    let singles = FxHashMap::from_iter(others.iter().filter_map(pair));
    // One such pair may be chance, as with an alphabet `ctc.txt` and its scores `ctc.csv`.
    let is_label_file =
        |file: &&Inspected| singles.contains_key(&file.index) && extension(file.name) != "txt";
    if singles.len() > 1 || others.iter().any(is_label_file) {
        singles
    } else {
        FxHashMap::default()
    }
}
