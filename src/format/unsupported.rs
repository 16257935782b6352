//! Recognises file formats that cannot be read, so that the error can name the format and give a
//! command that converts the file. It also recognises the pointers that Git leaves in place of
//! large files.

use super::kaldi::binary_archive;
use super::kaldi::token_reader::begins_with_transition_model;
use super::{container, openfst, text};
use crate::{Error, Result};

/// The magic numbers of OpenFst's two kinds of archive, `sttable` and `stlist`.
const FAR_MAGICS: [i32; 2] = [2_125_656_924, 5_656_924];

/// A format's description for the error message, and the command that converts such a file.
type UnsupportedFormat = (&'static str, &'static str);

pub(super) const LATTICE: UnsupportedFormat = (
    "a Kaldi lattice",
    "gunzip -cf lat.1.gz | lattice-to-fst --acoustic-scale=0.1 --lm-scale=1 ark:- ark,t:fsts.txt, \
     and open the lines under one utterance's key",
);
const PICKLE: UnsupportedFormat = (
    "a Python pickle",
    "python -c \"import numpy, pickle; numpy.save('out.npy', pickle.load(open('in.pkl', 'rb')))\", \
     if you trust the file",
);
pub(super) const POMEGRANATE: UnsupportedFormat = (
    "an HMM in pomegranate's JSON",
    "python -c \"import json; m = json.load(open('in.json')); S = m['states']; \
     row = lambda i: {S[e[1]]['name'] if e[1] != m['end_index'] else 'end': e[2] for e in m['edges'] if e[0] == i}; \
     E = {i: s for i, s in enumerate(S) if s['distribution']}; \
     print(json.dumps({'start': row(m['start_index']), 'transitions': {s['name']: row(i) for i, s in E.items()}, \
     'emissions': {s['name']: s['distribution']['parameters'][0] for s in E.values()}}))\" > out.json",
);
const TORCH: UnsupportedFormat = (
    "a PyTorch .pt file",
    "python -c \"import numpy, torch; numpy.save('out.npy', torch.load('in.pt', 'cpu').detach().float().numpy())\"",
);
const FAR: UnsupportedFormat = ("an OpenFst archive (FAR)", "farextract in.far");
const MATLAB: UnsupportedFormat = (
    "a MATLAB .mat file",
    "writematrix(TRANS, 'TRANS.csv') in MATLAB, and likewise for each other variable",
);
const HDF5: UnsupportedFormat = (
    "an HDF5 file",
    "python -c \"import h5py, numpy; numpy.savez('out.npz', **h5py.File('in.h5'))\"",
);
const SAFETENSORS: UnsupportedFormat = (
    "a safetensors file",
    "python -c \"import numpy, safetensors.numpy as s; numpy.savez('out.npz', **s.load_file('in.safetensors'))\"",
);
const KALDI_MACHINES: UnsupportedFormat = (
    "a Kaldi archive of machines",
    // `gunzip -cf` passes a file that is not gzipped through unchanged.
    "gunzip -cf fsts.1.gz | fstcopy ark:- ark,t:fsts.txt, and open the lines under one utterance's key",
);

// Each of these messages follows the words "The file is".
const KENLM: &str = "a KenLM binary language model, which is not read and which KenLM cannot \
     convert back. Give the ARPA file from which it was built.";
const SPHINX: &str = "a CMU Sphinx binary language model, which is not read. Convert it with: \
     sphinx_lm_convert -i in.lm.bin -o out.arpa -ofmt arpa";
const IRSTLM_BINARY: &str = "an IRSTLM binary language model, which is not read. Convert it with: \
     compile-lm --text=yes in.blm out.arpa";
const IRSTLM_INTERMEDIATE: &str = "in IRSTLM's iARPA format, whose probabilities are not yet \
     interpolated. Convert it to ARPA with: compile-lm --text=yes in.ilm.gz out.arpa";
const IRSTLM_QUANTIZED: &str = "a quantized IRSTLM language model, which is not read. Take the \
     model that was given to quantize-lm, and convert it with: compile-lm --text=yes in.lm out.arpa";
const GIT_LFS: &str = "a Git LFS pointer: the real file was not downloaded. Run “git lfs install” \
     and “git lfs pull” in the repository, or download the file from the repository's web page.";
const GIT_ANNEX: &str = "a git-annex pointer: the real file was not downloaded. Run \
     “git annex get” on it in the repository.";

/// Returns the error that names an unsupported format and says how to convert it.
pub(super) fn error((description, command): UnsupportedFormat) -> Error {
    Error::Unsupported(format!(
        "The file is {description}, which is not read. Convert it with: {command}"
    ))
}

/// Returns the bytes after the first key, supposing that the file is a Kaldi archive.
fn after_key(bytes: &[u8]) -> Option<&[u8]> {
    let end = bytes.iter().take(512).position(|byte| !byte.is_ascii_graphic())?;
    let rest = bytes[end..].strip_prefix(b" ").unwrap_or(&bytes[end..]);
    Some(rest)
}

/// Returns the unsupported binary format that the file's first bytes show, if any.
fn detect_binary_format(bytes: &[u8]) -> Option<UnsupportedFormat> {
    let head = &bytes[..bytes.len().min(600)];
    let mentions = |word: &[u8]| head.windows(word.len()).any(|window| window == word);
    if FAR_MAGICS.iter().any(|magic| bytes.starts_with(&magic.to_le_bytes())) {
        return Some(FAR);
    }
    let is_machine = |rest: &[u8]| openfst::is_fst(rest.strip_prefix(b"\0B").unwrap_or(rest));
    if after_key(bytes).is_some_and(is_machine) {
        return Some(if mentions(b"lattice") { LATTICE } else { KALDI_MACHINES });
    }
    match bytes {
        // A pickle begins with 0x80 and its protocol number. PyTorch's older format is a pickle
        // that begins with a ten-byte magic number.
        [0x80, 2, 0x8a, 0x0a, ..] => Some(TORCH),
        [0x80, 2..=5, ..] => Some(PICKLE),
        // Protocols 0 and 1 have no signature, but a pickled NumPy array names its constructor.
        [b'c' | b'(', ..] if mentions(b"numpy.core.multiarray\n_reconstruct") => Some(PICKLE),
        // A safetensors file begins with the 64-bit length of its JSON header.
        [_, _, _, _, 0, 0, 0, 0, b'{', b'"', ..] => Some(SAFETENSORS),
        _ if bytes.starts_with(b"MATLAB ") && mentions(b"MAT-file") => Some(MATLAB),
        _ if bytes.starts_with(b"\x89HDF\r\n") => Some(HDF5),
        _ if container::is_zip(bytes) => container::zip_paths(bytes)
            .iter()
            .any(|path| path.ends_with("data.pkl"))
            .then_some(TORCH),
        _ => None,
    }
}

/// Returns the message for a binary language model, if a file's first bytes are those of one.
fn describe_binary_language_model(head: &[u8]) -> Option<&'static str> {
    // IRSTLM's signature is followed by the model's order, and has an `I` if the model is inverted.
    let is_irstlm = |signature: &[u8]| {
        matches!(
            head.strip_prefix(signature),
            Some([b' ', b'1'..=b'9', b' ', ..] | [b'I', b' ', b'1'..=b'9', b' ', ..])
        )
    };
    // Sphinx's older format has the length of its signature in the first four bytes.
    let is_sphinx = head.starts_with(b"Trie Language Model")
        && head.get(19).is_some_and(|&order| order < b'\t')
        || head.get(4..).is_some_and(|rest| rest.starts_with(b"Darpa Trigram LM\0"));
    match () {
        () if head.starts_with(b"mmap lm http://kheafield.com/code") => Some(KENLM),
        () if is_irstlm(b"blmt") => Some(IRSTLM_BINARY),
        () if is_irstlm(b"Qblmt") => Some(IRSTLM_QUANTIZED),
        () => is_sphinx.then_some(SPHINX),
    }
}

/// Returns whether a file's first bytes are those of a binary language model of KenLM, IRSTLM or
/// CMU Sphinx.
pub(crate) fn is_binary_language_model(head: &[u8]) -> bool {
    describe_binary_language_model(head).is_some()
}

/// Fails with advice if a file's first unpacked bytes show a language model that is not ARPA, or a
/// pointer to a file that was not downloaded.
pub(crate) fn reject_by_head(head: &[u8]) -> Result<()> {
    let start = String::from_utf8_lossy(&head[..head.len().min(200)]);
    let start = start.trim_start();
    let is_irstlm = |signature| start.starts_with(signature) && start.contains("\\data\\");
    // A locked annexed file is a symbolic link, which some systems check out as its target's path.
    let path = start.trim_start_matches("../").trim_start_matches(".git");
    let message = match () {
        () if is_binary_language_model(head) => describe_binary_language_model(head),
        () if is_irstlm("iARPA") => Some(IRSTLM_INTERMEDIATE),
        () if is_irstlm("qARPA") => Some(IRSTLM_QUANTIZED),
        () if start.starts_with("version https://git-lfs") => Some(GIT_LFS),
        () => path.starts_with("/annex/objects/").then_some(GIT_ANNEX),
    };
    message.map_or(Ok(()), |message| Err(Error::Unsupported(format!("The file is {message}"))))
}

/// Fails with advice if bytes that should be text are in a known binary format.
pub(super) fn reject_binary(bytes: &[u8]) -> Result<()> {
    reject_by_head(bytes)?;
    if let Some(kind) = detect_binary_format(bytes) {
        return Err(error(kind));
    }
    let advice = match bytes {
        // These are the signatures of zip (also `.xlsx`) and of the older `.xls` format.
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "is an archive or a spreadsheet. Unpack it, or save the sheet as CSV"
        }
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "is UTF-32. Save it as UTF-8",
        _ if begins_with_transition_model(bytes) => "is a Kaldi model. Open it with its HCLG.fst",
        _ if binary_archive::recognises(bytes) => "is a Kaldi archive of scores",
        _ => return Ok(()),
    };
    Err(Error::Unsupported(format!("The file {advice}.")))
}

/// Returns whether the text is a Kaldi lattice: an utterance key alone on a line, and then arcs
/// whose weights are pairs such as `1.5,20.3` (graph cost, acoustic cost).
pub(crate) fn is_text_lattice(text: &str) -> bool {
    let mut lines = text::lines(text).map(|(_, line)| Vec::from_iter(text::fields(line).take(6)));
    let has_key = lines.next().is_some_and(|fields| fields.len() == 1);
    // `1,5` could be a weight with a decimal comma, so a pair also needs a point or a third part.
    let is_pair = |weight: &str| {
        let mut parts = weight.split(',');
        parts.by_ref().take(2).filter(|part| part.parse::<f64>().is_ok()).count() == 2
            && (parts.next().is_some() || weight.contains('.'))
    };
    let is_arc = |fields: Vec<&str>| {
        matches!(fields[..], [from, to, _, .., weight]
            if from.parse::<u64>().is_ok() && to.parse::<u64>().is_ok() && is_pair(weight))
    };
    has_key && lines.take(5).any(is_arc)
}
