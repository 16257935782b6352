//! Recognises file formats that cannot be read, so that the error can name the format and give a
//! command that converts the file.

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
     and open the lines of one utterance",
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
    "fstcopy ark:in.ark ark,t:fsts.txt, and open the lines of one utterance",
);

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

/// Fails with advice if bytes that should be text are in a known binary format.
pub(super) fn reject_binary(bytes: &[u8]) -> Result<()> {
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
pub(super) fn is_text_lattice(text: &str) -> bool {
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
