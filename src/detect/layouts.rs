//! Stage 2: the known layouts of toolkits' folders. A layout only passes over the files that
//! decoding does not need. The rules of stage 3 then fit together what remains.

use super::inspected::Inspected;
use super::kind::Kind;
use super::names::{Hint, base_name, extension, folders, matches_any, split_path};
use crate::format::kaldi::binary_archive;

/// Each entry has a file's name, and the files in the same folder that are passed over beside it.
const COMPANIONS: [(&str, &[&str]); 8] = [
    // A Kaldi `dict` folder or icefall's `lang` folder has lists of phones, which are no grammar.
    (
        "lexicon.txt",
        &[
            "nonsilence_phones.txt",
            "silence_phones.txt",
            "optional_silence.txt",
            "extra_questions.txt",
            "lexicon_*",
            "lexiconp_*",
            "silprob.txt",
        ],
    ),
    (
        "lexiconp.txt",
        &[
            "lexicon.txt",
            "nonsilence_phones.txt",
            "silence_phones.txt",
            "optional_silence.txt",
            "extra_questions.txt",
            "lexiconp_*",
            "silprob.txt",
        ],
    ),
    ("cmudict.dict", &["cmudict.phones", "cmudict.symbols", "cmudict.vp"]),
    // Hugging Face keeps its settings and the network's weights beside the vocabulary.
    (
        "vocab.json",
        &[
            "config.json",
            "tokenizer.json",
            "tokenizer_config.json",
            "special_tokens_map.json",
            "added_tokens.json",
            "preprocessor_config.json",
            "feature_extractor_config.json",
            "alphabet.json",
            "model.safetensors",
            "pytorch_model.bin",
            "tf_model.h5",
            "adapter.*",
        ],
    ),
    // NeMo's `vocab.txt` lacks the first column.
    ("tokenizer.vocab", &["vocab.txt", "tokenizer.model"]),
    // icefall and WeNet keep SentencePiece's files, whose ids are not the network's.
    ("tokens.txt", &["bpe.*", "unigram_*", "L.pt", "L_disambig.pt", "Linv.pt"]),
    ("units.txt", &["bpe.*", "unigram_*", "train_*", "global_cmvn"]),
    // Of icefall's graphs, the one with the most parts is meant.
    ("HL.fst", &["H.fst"]),
];

/// The folders in which Kaldi keeps its scripts and its working files.
const KALDI_WORKING_FOLDERS: [&str; 9] =
    ["scoring*", "log", "q", "phones", "steps", "utils", "conf", "configs", "egs"];
/// Kaldi's bookkeeping, statistics and results.
const KALDI_NAMES: [&str; 17] = [
    "utt2*",
    "spk2*",
    "reco2*",
    "segments",
    "frame_shift",
    "num_jobs",
    "num_pdfs",
    "wer_*",
    "cer_*",
    "ali.*",
    "fsts.*",
    "lat.*",
    "trans.*",
    "tree",
    "topo",
    "oov.txt",
    "cmvn_opts",
];
const KALDI_EXTENSIONS: [&str; 10] =
    ["occs", "mat", "vec", "acc", "int", "csl", "scp", "tra", "ctm", "raw"];

/// Returns a file's name without the hash that NeMo puts before it in a `.nemo` archive.
fn without_hash(path: &str) -> &str {
    let is_hash = |start: &str| {
        start.contains(char::is_numeric) && start.chars().all(|c| c.is_ascii_hexdigit())
    };
    let name = base_name(path);
    name.split_once('_').filter(|(start, _)| is_hash(start)).map_or(name, |(_, rest)| rest)
}

/// Returns, for each file, whether a layout passes it over. A file that the user has given a role
/// is never passed over.
pub(super) fn passed_over(files: &[Inspected]) -> Vec<bool> {
    let new_files = || files.iter().filter(|file| !file.is_open);
    let anchors = new_files().flat_map(|file| {
        let entries = COMPANIONS.iter().filter(|(name, _)| *name == without_hash(file.name));
        entries.map(|&(_, companions)| (split_path(file.name).0, companions))
    });
    let anchors = Vec::from_iter(anchors);
    let is_companion = |file: &Inspected| {
        let is_listed = anchors.iter().any(|(folder, companions)| {
            *folder == split_path(file.name).0
                && matches_any(&[without_hash(file.name)], companions)
        });
        is_listed && file.columns_in_header().is_none()
    };

    let is_kaldi_anchor = |file: &&Inspected| {
        file.hint == Some(Hint::KaldiModel)
            || matches_any(&[base_name(file.name)], &["HCLG*", "wav.scp", "utt2spk"])
    };
    let kaldi_anchors = Vec::from_iter(new_files().filter(is_kaldi_anchor));
    let graphs = Vec::from_iter(new_files().filter(|file| file.hint == Some(Hint::Graph)));
    let is_kaldi_extra =
        |file: &Inspected| !kaldi_anchors.is_empty() && is_kaldi_working_file(file, &graphs);

    let is_passed_over = |file: &Inspected| {
        file.role.is_none()
            && (is_kaldi_extra(file) || is_companion(file) || file.is(Kind::Irrelevant))
    };
    files.iter().map(is_passed_over).collect()
}

/// Returns whether a file in a Kaldi recipe is one of those that decoding does not need.
fn is_kaldi_working_file(file: &Inspected, graphs: &[&Inspected]) -> bool {
    // The folders on the way to a graph are the user's own, whatever they are called.
    let depth_of = |graph: &&Inspected| {
        folders(file.name).zip(folders(graph.name)).take_while(|(a, b)| a == b).count()
    };
    let mut own_folders = folders(file.name).skip(graphs.iter().map(depth_of).max().unwrap_or(0));
    let is_split = |folder: &str| {
        folder.strip_prefix("split").is_some_and(|rest| rest.starts_with(char::is_numeric))
    };
    let is_in_working_folder = own_folders
        .any(|folder| matches_any(&[folder], &KALDI_WORKING_FOLDERS) || is_split(folder));
    let has_working_name = matches_any(&[base_name(file.name)], &KALDI_NAMES)
        || KALDI_EXTENSIONS.contains(&extension(file.name));
    // Wherever the user has written scores, they are still scores.
    let is_named_scores = || {
        let head = file.file.content().read_up_to(0, 1024).unwrap_or_default();
        extension(file.name) == "npy"
            || (file.hint == Some(Hint::Scores) && binary_archive::recognises(&head))
    };
    (is_in_working_folder || has_working_name) && !is_named_scores()
}
