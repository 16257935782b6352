//! What a file's name suggests. It settles what the content leaves open, and overrules nothing.

use crate::format::hmm::{HmmPart, split_into_words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hint {
    /// A finished decoding graph, such as `HCLG.fst`.
    Graph,
    Machine,
    InputTable,
    /// An input table, or a CTC vocabulary.
    Units,
    /// An output table, or a word list.
    Words,
    OutputTable,
    Table,
    Vocabulary,
    Scores,
    Lengths,
    Input,
    Hmm(HmmPart),
    /// Something that comes along in a folder, and is no model, table or input.
    Companion,
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// A key by which `u2` sorts before `u10`.
pub(super) fn natural_order(path: &str) -> (Vec<Vec<u8>>, &str) {
    let runs = path.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padded = |run: &[u8]| {
        let zeros = if run[0].is_ascii_digit() { 20usize.saturating_sub(run.len()) } else { 0 };
        [&vec![b'0'; zeros], run].concat()
    };
    (runs.map(padded).collect(), path)
}

pub(super) fn hint_in(path: &str) -> Option<Hint> {
    let name = file_name(path);
    let name = name.strip_suffix(".gz").unwrap_or(name);
    let (stem, ending) = name.rsplit_once('.').unwrap_or((name, ""));
    let words = split_into_words(name);
    let is = |names: &[&str]| words.iter().any(|word| names.contains(&word.as_str()));
    let has = |starts: &[&str]| {
        words.iter().any(|word| starts.iter().any(|start| word.starts_with(start)))
    };
    // One letter is a table's name only as a capital: `A.csv`, but not `a.txt`.
    let table = HmmPart::from_description(stem)
        .filter(|part| part.is_table() && (stem.len() > 1 || ["A", "B"].contains(&stem)));
    let is_table = has(&["sym"]);
    Some(match () {
        () if ["md", "log", "int", "csl", "conf", "sh", "scp", "mdl", "arpa"].contains(&ending) => {
            Hint::Companion
        }
        () if ["text", "num_pdfs", "oov.txt", "topo", "tree"].contains(&name)
            || has(&["readme", "license", "lexicon", "transcript", "config"])
                && ending != "fst" =>
        {
            Hint::Companion
        }
        () if has(&["isym"]) || (is_table && is(&["in", "input"])) => Hint::InputTable,
        () if has(&["osym"]) || (is_table && is(&["out", "output"])) => Hint::OutputTable,
        () if is(&["hclg", "hlg", "tlg", "graph"]) && !has(&["word", "phone"]) => Hint::Graph,
        () if is(&["fst", "att", "fsa", "wfst", "hmm"])
            && table.is_none()
            && !is_table
            && !has(&["obs", "seq"]) =>
        {
            Hint::Machine
        }
        () if is(&["len", "lens"]) || has(&["length"]) => Hint::Lengths,
        () if has(&["score", "logit", "loglik", "posterior"]) || is(&["ll", "ark"]) => Hint::Scores,
        () if has(&["phone"]) && !has(&["prob"]) => Hint::InputTable,
        () if has(&["token", "unit"]) => Hint::Units,
        () if has(&["vocab", "alphabet", "label", "char", "dict", "ltr"]) => Hint::Vocabulary,
        () if table.is_some() => Hint::Hmm(table?),
        () if is(&["words", "wordlist"]) || has(&["freq"]) => Hint::Words,
        () if is_table => Hint::Table,
        () if is(&["in", "input", "sentence", "string"]) || has(&["obs", "seq"]) => Hint::Input,
        () if is(&["out", "output"]) && ending == "txt" => Hint::OutputTable,
        () => return None,
    })
}

pub(super) fn is_named_as_lexicon(path: &str) -> bool {
    let is_sign = |word: &String| {
        ["lex", "dic"].contains(&word.as_str())
            || word.ends_with("dict")
            || ["lexicon", "pron", "dictionary"].iter().any(|start| word.starts_with(start))
    };
    split_into_words(file_name(path)).iter().any(is_sign)
}

/// A lexicon or a grammar, such as `L_disambig.fst`. Scores are not decoded with one alone.
pub(super) fn is_named_as_part(path: &str) -> bool {
    let name = file_name(path);
    ["L.", "L_", "G.", "G_", "LG.", "Linv."].iter().any(|start| name.starts_with(start))
}

/// One of an HMM's tables, or a list of lengths.
pub(super) fn is_table(path: &str) -> bool {
    // A network's output is called its emissions too.
    matches!(
        hint_in(path),
        Some(Hint::Hmm(HmmPart::Start | HmmPart::Transitions | HmmPart::End) | Hint::Lengths)
    )
}

pub(super) fn is_named_as_transcripts(path: &str) -> bool {
    let name = file_name(path);
    let is_sign = |word: &String| {
        ["ref", "refs", "trn"].contains(&word.as_str())
            || ["transcript", "reference", "truth"].iter().any(|start| word.starts_with(start))
    };
    let is_librispeech = name.ends_with(".trans.txt");
    ["text", "text.txt", "text.gz"].contains(&name)
        || is_librispeech
        || split_into_words(name).iter().any(is_sign)
}

/// The other files of a Kaldi data folder that have a line for each utterance.
pub(super) fn is_keyed_companion(path: &str) -> bool {
    let name = file_name(path);
    [".scp", ".ctm", ".tra", ".log"].iter().any(|ending| name.ends_with(ending))
        || ["utt2", "spk2", "reco2", "segments", "hyp"].iter().any(|start| name.starts_with(start))
}

/// Audio, Kaldi's bookkeeping, and what lies in the folders in which it keeps its working files.
pub(super) fn is_by_the_way(path: &str) -> bool {
    let is_working_folder = |folder: &str| {
        ["phones", "log", "q", "tmp"].contains(&folder)
            || folder.starts_with("scoring")
            || folder
                .strip_prefix("split")
                .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    let is_audio = [".wav", ".flac", ".mp3", ".ogg", ".opus", ".sph"]
        .iter()
        .any(|ending| path.ends_with(ending));
    let name = file_name(path);
    let is_bookkeeping = ["num_jobs", "wav.scp", "feats.scp", "cmvn.scp", "segments"]
        .contains(&name)
        || ["utt2", "spk2", "reco2"]
            .iter()
            .any(|start| name.starts_with(start) && !name.contains('.'));
    is_audio
        || is_bookkeeping
        || (!path.starts_with(['/', '.']) && path.rsplit('/').nth(1).is_some_and(is_working_folder))
}
