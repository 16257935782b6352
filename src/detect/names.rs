//! What a file's name and its folders suggest.

use crate::format::hmm::{HmmPart, split_into_words};

/// What a file's name suggests that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hint {
    /// A finished decoding graph, such as `HCLG.fst`.
    Graph,
    /// A lexicon or a grammar as a machine, such as `L_disambig.fst`.
    GraphPart,
    Machine,
    KaldiModel,
    LanguageModel,
    Lexicon,
    InputTable,
    OutputTable,
    /// A symbol table for either side.
    Table,
    /// An input symbol table, or a CTC vocabulary.
    Units,
    /// An output symbol table, or a word list.
    Words,
    Vocabulary,
    Scores,
    Lengths,
    /// A string of symbols.
    Input,
    Hmm(HmmPart),
    /// Notes, scripts, settings and bookkeeping.
    Other,
}

/// Returns a path's folder, which is empty at the top, and its file name.
pub(super) fn split_path(path: &str) -> (&str, &str) {
    path.rsplit_once(['/', '\\']).unwrap_or(("", path))
}

/// Returns the names of the folders in a path, outermost first.
pub(super) fn folders(path: &str) -> impl Iterator<Item = &str> {
    split_path(path).0.split(['/', '\\']).filter(|folder| !folder.is_empty())
}

/// Returns a path's file name, without `.gz`.
pub(super) fn base_name(path: &str) -> &str {
    let name = split_path(path).1;
    name.strip_suffix(".gz").unwrap_or(name)
}

/// Returns what follows the last dot of the [`base_name`].
pub(super) fn extension(path: &str) -> &str {
    base_name(path).rsplit_once('.').map_or("", |(_, extension)| extension)
}

/// Returns a key by which the paths that are closest to `other` in the folder tree sort first.
pub(super) fn distance(path: &str, other: &str) -> (isize, usize) {
    let shared = folders(path).zip(folders(other)).take_while(|(a, b)| a == b).count();
    (-(shared as isize), folders(path).count())
}

/// Returns a key by which `u2` sorts before `u10`.
pub(super) fn natural_order(path: &str) -> (Vec<Vec<u8>>, &str) {
    let runs = path.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padded = |run: &[u8]| {
        let zeros = if run[0].is_ascii_digit() { 20usize.saturating_sub(run.len()) } else { 0 };
        [&vec![b'0'; zeros], run].concat()
    };
    (runs.map(padded).collect(), path)
}

/// Returns whether the file's name has one of these words. A pattern that ends in `*` matches any
/// word that begins with it.
pub(super) fn has_word(path: &str, patterns: &[&str]) -> bool {
    matches_any(&split_into_words(base_name(path)), patterns)
}

/// Returns whether any of the names equals a pattern, or begins with a pattern that ends in `*`.
pub(super) fn matches_any(names: &[impl AsRef<str>], patterns: &[&str]) -> bool {
    let matches = |name: &str, pattern: &str| {
        pattern.strip_suffix('*').map_or(name == pattern, |start| name.starts_with(start))
    };
    names.iter().any(|name| patterns.iter().any(|pattern| matches(name.as_ref(), pattern)))
}

const OTHER_EXTENSIONS: [&str; 14] = [
    "md", "log", "int", "csl", "conf", "config", "yaml", "sh", "py", "pl", "scp", "ipynb", "dot",
    "html",
];
const OTHER_NAMES: [&str; 10] = [
    "text",
    "num_pdfs",
    "oov.txt",
    "topo",
    "tree",
    "Makefile",
    "TODO*",
    "requirements*",
    "spk2*",
    "utt2*",
];
const GRAPH_PART_NAMES: [&str; 8] = ["L.*", "L_*", "G.*", "G_*", "LG.*", "Linv.*", "CLG*", "Ha.*"];

/// Returns what the file's name suggests. The first rule that matches wins.
pub(super) fn hint(path: &str) -> Option<Hint> {
    let path =
        [".xz", ".bz2", ".zst"].iter().find_map(|end| path.strip_suffix(end)).unwrap_or(path);
    let (name, extension) = (base_name(path), extension(path));
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let words = split_into_words(name);
    let has = |patterns: &[&str]| matches_any(&words, patterns);
    // One letter is a table's name only as a capital: `A.csv`, but not `a.txt`.
    let hmm_table = HmmPart::from_description(stem)
        .filter(|part| part.is_table() && (stem.len() > 1 || ["A", "B"].contains(&stem)));
    let by_extension =
        HmmPart::from_name(extension).filter(|part| part.is_table() && extension.len() > 1);
    let hmm_table = by_extension.or(hmm_table);
    let is_table = has(&["sym*"]);
    let is_machine = has(&["fst", "att", "fsa", "wfst", "hmm"]) && !has(&["obs*", "seq*"]);
    let is_binary_model = ["bin", "zip"].contains(&extension)
        && (has(&["lm", "kenlm", "gram", "ngram"]) || path.contains("language_model"));
    Some(match () {
        () if OTHER_EXTENSIONS.contains(&extension) || matches_any(&[name], &OTHER_NAMES) => {
            Hint::Other
        }
        () if extension == "mdl" => Hint::KaldiModel,
        () if ["arpa", "lm", "klm", "ilm", "binary", "trie"].contains(&extension)
            || is_binary_model =>
        {
            Hint::LanguageModel
        }
        () if has(&["readme*", "license*", "transcript*", "config*"]) && !is_machine => Hint::Other,
        () if has(&["lexicon*"]) && !is_machine && !is_table => Hint::Lexicon,
        () if has(&["isym*"]) || (is_table && has(&["in", "input"])) => Hint::InputTable,
        () if has(&["osym*"]) || (is_table && has(&["out", "output"])) => Hint::OutputTable,
        () if matches_any(&[name], &GRAPH_PART_NAMES) && !is_table => Hint::GraphPart,
        () if has(&["hclg", "hlg", "tlg", "graph"]) && !has(&["word*", "phone*"]) => Hint::Graph,
        () if is_machine && hmm_table.is_none() && !is_table => Hint::Machine,
        () if has(&["len", "lens", "length*"]) => Hint::Lengths,
        () if has(&["score*", "logit*", "loglik*", "posterior*", "ll", "ark"]) => Hint::Scores,
        () if has(&["phone*"]) && !has(&["prob*"]) => Hint::InputTable,
        () if has(&["token*", "unit*"]) => Hint::Units,
        () if has(&["vocab*", "alphabet*", "label*", "char*", "dict*", "ltr*"]) => Hint::Vocabulary,
        () if hmm_table.is_some() => Hint::Hmm(hmm_table?),
        () if has(&["words", "wordlist", "freq*"]) => Hint::Words,
        () if is_table => Hint::Table,
        () if has(&["in", "input", "sentence", "string", "obs*", "seq*"]) => Hint::Input,
        () if has(&["out", "output"]) && extension == "txt" => Hint::OutputTable,
        () => return None,
    })
}

/// Returns whether the name could be a lexicon's. Names such as `dict.txt` also suit a vocabulary.
pub(super) fn may_be_lexicon(path: &str) -> bool {
    has_word(path, &["lex", "dic", "lexicon*", "pron*", "dictionary*"])
        || split_into_words(base_name(path)).iter().any(|word| word.ends_with("dict"))
}

/// Returns whether the name is that of acoustic features or their statistics.
pub(super) fn is_features(path: &str) -> bool {
    has_word(path, &["mfcc*", "fbank*", "plp", "feats", "features", "cmvn", "ivector*"])
}
